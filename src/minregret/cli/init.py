"""Start a study in a folder of its own, where `snakemake` runs the installed workflow."""

import argparse
import shlex
from pathlib import Path

from minregret.cli import console, options
from minregret.cli.destination import Destination, add_force
from minregret.cli.reply import Reply
from minregret.errors import InputError
from minregret.study.design.sources import CHECKOUT

COPIED = ("config/config.yaml", "profiles/default/config.yaml", "profiles/slurm/config.yaml")
SNAKEFILE = """\
# The installed minregret's workflow, driven by config/config.yaml. Add rules of your own below.

import minregret


include: minregret.SNAKEFILE


rule study:
    default_target: True
    input:
        rules.all.input,
"""
IGNORED = ".minregret/\n.snakemake/\n/results/*\n!/results/archive/\n"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="it is made if need be")
    add_force(parser)


def run(arguments: argparse.Namespace) -> Reply:
    folder = arguments.folder
    contents = {"Snakefile": SNAKEFILE.encode()}
    contents |= {name: (CHECKOUT / name).read_bytes() for name in COPIED}
    if not (folder / ".gitignore").exists():
        contents[".gitignore"] = IGNORED.encode()
    if folder.resolve() == CHECKOUT.resolve():
        raise InputError(
            "this is the package's own folder: `snakemake` works here as it is", folder
        )
    for path in (folder / name for name in contents):
        if path.exists() and not arguments.force:
            raise InputError("the file exists: give --force to replace it", path)
    try:
        for name in contents:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make a study here: {error.strerror}", folder) from None
    try:
        options.require_workflow("the workflow")
    except InputError as error:
        console.tell(f"warning: {error}")
    text = (
        "The study is ready, and config/config.yaml drives it. For a first look:\n\n"
        f"    cd {shlex.quote(str(folder))}\n"
        "    snakemake --cores 2 --config scale=quick\n"
    )
    files = {Destination(folder / name, arguments.force): each for name, each in contents.items()}
    return Reply(text, files=files)
