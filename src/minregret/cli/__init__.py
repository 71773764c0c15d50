"""The `minregret` command.

A command is a module of this package that is named in `COMMANDS`. The first line of its docstring
is its help, `add_arguments(parser)` declares its options, and `run(arguments)` returns a `Reply`.
Every command is imported for `--help`, so each imports NumPy and the solvers inside `run` only.
"""

import argparse
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import minregret
from minregret.cli import console
from minregret.cli.reply import Exit, Reply
from minregret.errors import InputError, SolverError

COMMANDS = (
    "solve",
    "evaluate",
    "verify",
    "compare",
    "frontier",
    "generate",
    "benchmark",
    "init",
    "diff",
)


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit code."""
    console.open_missing_streams()
    try:
        return _run(argv).deliver()
    except InputError as error:
        console.tell(f"error: {error}")
        return Exit.BAD_INPUT
    except SolverError as error:
        for line in f"error: the solver failed: {error}".splitlines():
            console.tell(line)
    except MemoryError:
        console.tell("error: the machine ran out of memory")
    except KeyboardInterrupt:
        console.tell("interrupted")
    return Exit.NO_SOLUTION


def _run(argv: Sequence[str] | None) -> Reply:
    try:
        arguments, unknown = _parser().parse_known_args(argv)
    except SystemExit:  # --help and --version, whose text may still wait in the buffer
        return Reply("")
    if unknown:
        arguments.parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    with console.stdout_diverted():
        return arguments.run(arguments)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="minregret", description=minregret.__doc__)
    parser.add_argument("--version", action="version", version=f"minregret {minregret.__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in COMMANDS:
        module = import_module(f"{__name__}.{name}")
        purpose = (module.__doc__ or "").partition("\n")[0]
        command = commands.add_parser(name, help=purpose, description=purpose)
        module.add_arguments(command)
        command.set_defaults(run=module.run, parser=command)
    return parser
