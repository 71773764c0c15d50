"""A digest of the code that a job runs, since Snakemake does not see imported modules.

It covers the job's modules, all that they import from this package or from the user's own code,
and the versions of the libraries that those import. A module counts whole, but for:

- an algorithm's function for another kind of problem,
- what the job does not reach in `study/tables`, plain constants aside,
- the imports that only such code, or annotations, use.
"""

import hashlib
import os
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import minregret
from minregret import HOMES, registry, settings
from minregret.study.store.machine import library_versions
from minregret.study.store.own_code import declared_digest
from minregret.study.store.syntax import Statement, statements

SOURCES = Path(minregret.__file__).parents[1]
PACKAGE = "minregret"
TEMPLATES = (".jinja", ".css", ".yaml")
TABLES = f"{PACKAGE}.study.tables"
# These list or store things, and decide no result. A new line in one must outdate no run.
PASSIVE = frozenset(f"{PACKAGE}.{name}" for name in ("registry", "settings")) | {
    f"{PACKAGE}.study.store.{name}" for name in ("cache", "machine", "records")
}


def job_fingerprint(job: str, task: Mapping[str, Any]) -> str:
    """The fingerprint of a job's code, including the code that its task loads by name."""
    roots = [f"{PACKAGE}.study.{'store.measuring' if job == 'solve' else f'jobs.{job}'}"]
    if "entry" in task:
        roots.append(task["entry"])
    if job not in ("solve", "certify"):
        return fingerprint(tuple(roots))
    kind = registry.KINDS[task["kind"]]
    objective = task.get("objective", kind.objective)
    methods = kind.interval_regret
    objectives = list(methods) if task.get("worst_case_time_limit") else [objective]
    roots += [kind.problem, kind.oracle, *(methods[each].scorer for each in objectives)]
    if (question := registry.question_in(task)) != registry.INTERVAL_REGRET:
        asked = registry.methods_of(kind, question, objective)
        roots += [registry.UNCERTAINTIES[question.uncertainty], asked.scorer, asked.exact]
    if "source" in task:
        roots.append(f"{PACKAGE}.study.store.own_measuring")  # its record lists what else it read
        return fingerprint(tuple(roots), task["kind"])[:8] + declared_digest(task["source"])
    if job == "solve":
        known = {*registry.ALGORITHMS, *registry.added_modules()}
        names = [task["algorithm"], *task["settings"].values()]
        roots += _entries([n for n in names if isinstance(n, str) and n in known], task["kind"])
    return fingerprint(tuple(roots), task["kind"])


def _entries(algorithms: Iterable[str], kind: str) -> list[str]:
    """Each algorithm's module and entry functions. The module may import those from elsewhere."""
    modules = [registry.module_of(name) for name in algorithms]
    names = ["", *(f".{function}" for function in registry.functions(kind))]
    return [f"{module}{name}" for module in modules for name in names]


@cache
def fingerprint(roots: tuple[str, ...], kind: str | None = None, sources: Path = SOURCES) -> str:
    modules = closure(roots, kind, sources)
    imported = {name for module in modules.values() for name in module.imports}
    parts = [(name, module.digest) for name, module in modules.items()]
    parts += library_versions(name.partition(".")[0] for name in imported).items()
    parts += _declarations(imported, kind)
    return hashlib.sha256(repr(sorted(parts)).encode()).hexdigest()[:16]


def _declarations(names: Iterable[str], kind: str | None) -> set[tuple[str, str]]:
    """The defaults and registry entries that the code reads from the `PASSIVE` modules."""
    found = set()
    for _, module, name, *_ in (dotted.split(".") for dotted in names if dotted.count(".") > 1):
        if module == "settings" and isinstance(getattr(settings, name, None), settings.Setting):
            found.add((name, repr(getattr(settings, name).default)))
        elif (module, name) == ("registry", "FAMILIES"):
            found.add((name, repr(registry.FAMILIES)))
        elif (module, name) == ("registry", "KINDS"):
            kinds = [registry.KINDS[kind]] if kind else registry.KINDS.values()
            found.add((name, repr([(each.oracle, each.interval_regret) for each in kinds])))
    return found


@dataclass(frozen=True)
class Module:
    digest: str
    imports: frozenset[str]  # may also name functions and other packages


def closure(roots: Iterable[str], kind: str | None, sources: Path = SOURCES) -> dict[str, Module]:
    """What `roots`, which are modules or names in them, can run on one kind of problem."""
    reach = _Reach(kind, sources)
    for root in roots:
        reach.follow(root.replace(":", "."))
    return {name: reach.summary(name) for name in reach.counted}


class _Reach:
    def __init__(self, kind: str | None, sources: Path) -> None:
        self._kind, self._sources = kind, sources
        every = {function for each in registry.KINDS for function in registry.functions(each)}
        self._others = every - set(registry.functions(kind)) if kind else set()
        self._followed: set[str] = set()
        self._passive: dict[str, set[str]] = defaultdict(set)  # the names that each module reads
        self.counted: dict[str, set[Statement]] = defaultdict(set)

    def follow(self, dotted: str) -> None:
        """Count a dotted name in the fingerprint. A name that is just a module counts all of it."""
        if dotted in self._followed:
            return
        self._followed.add(dotted)
        if dotted.startswith(f"{PACKAGE}.") and (home := HOMES.get(dotted.split(".")[1])):
            self.follow(dotted.replace(PACKAGE, f"{PACKAGE}.{home}", 1))
        module, rest = self._split(dotted)
        if module is None:
            return
        self._enter(module)
        if rest:
            self._use(module, rest)
            return
        for statement in self._statements(module):
            if statement.origin is None and statement.name not in self._others:
                self._count(module, statement)

    def summary(self, module: str) -> Module:
        counted = [each for each in self._statements(module) if each in self.counted[module]]
        texts = sorted(each.text for each in counted if each.origin)
        texts += [each.text for each in counted if not each.origin]
        digest, path = hashlib.sha256("\n".join(texts).encode()), self._path(module)
        if path.name == "__init__.py":
            for template in sorted(path.parent.iterdir()):
                if template.suffix in TEMPLATES:
                    digest.update(template.read_bytes())
        imports = {each.origin for each in counted if each.origin} | self._passive[module]
        return Module(digest.hexdigest(), frozenset(imports.union(*(s.imports for s in counted))))

    def _split(self, dotted: str) -> tuple[str | None, str]:
        """The module of a dotted name, and the rest. None for a library's or a passive one."""
        parts = dotted.split(".")
        for length in range(len(parts), 0, -1):
            module = ".".join(parts[:length])
            # The top level only lists the public names, and a new version must rerun nothing.
            if module in PASSIVE or module == PACKAGE:
                break
            if _locate(module, self._sources):
                return module, ".".join(parts[length:])
        return None, ""

    def _enter(self, module: str) -> None:
        if module in self.counted:
            return
        self.counted[module] = set()
        if parent := self._split(module.rpartition(".")[0])[0]:
            self._enter(parent)
        if module == registry.module_of("exact") and self._kind:  # it loads its method by name
            for methods in registry.KINDS[self._kind].interval_regret.values():
                self.follow(methods.exact.replace(":", "."))
        for statement in self._statements(module):
            if not self._is_optional(module, statement):
                self._count(module, statement)
                if statement.origin:
                    self.follow(statement.origin)

    def _is_optional(self, module: str, statement: Statement) -> bool:
        """Whether a statement counts only if counted code uses it.

        An import that nothing mentions always counts, as it is there for its effect or for other
        modules.
        """
        if statement.origin:
            return statement.is_mentioned
        if module.startswith(TABLES):
            is_named = (statement.name or "").isidentifier()
            return is_named and (statement.is_function or bool(statement.uses))
        return statement.name in self._others

    def _count(self, module: str, statement: Statement) -> None:
        if statement not in self.counted[module]:
            self.counted[module].add(statement)
            for dotted in statement.imports:
                self.follow(dotted)
            for dotted in statement.uses:
                self._use(module, dotted)

    def _use(self, module: str, dotted: str) -> None:
        head = dotted.partition(".")[0]
        if head == PACKAGE and dotted != head:  # any `import minregret.x` binds that name
            self.follow(dotted)
        for statement in self._statements(module):
            if statement.name == head:
                self._count(module, statement)
                if statement.origin:
                    self.follow(name := statement.origin + dotted.removeprefix(head))
                    if ".".join(name.split(".")[:2]) in PASSIVE:
                        self._passive[module].add(name)

    def _path(self, module: str) -> Path:
        path = _locate(module, self._sources)
        assert path is not None
        return path

    def _statements(self, module: str) -> tuple[Statement, ...]:
        return _statements(module, self._path(module))


@cache
def _statements(module: str, path: Path) -> tuple[Statement, ...]:
    return statements(path, module if path.name == "__init__.py" else module.rpartition(".")[0])


@cache
def _locate(module: str, sources: Path) -> Path | None:
    """The module's file. A user's lies beside this package or on PYTHONPATH, outside libraries."""
    folders = [sources]
    if module.partition(".")[0] != PACKAGE:
        folders += map(Path, filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep)))
        folders = [folder for folder in folders if not folder.name.endswith("-packages")]
    for folder in folders if module else ():
        base = folder.joinpath(*module.split("."))
        if (base / "__init__.py").is_file():
            return base / "__init__.py"
        # The names must match exactly: where case is ignored, the class Root would find root.py.
        if (path := base.with_suffix(".py")).is_file() and path in path.parent.iterdir():
            return path
    return None
