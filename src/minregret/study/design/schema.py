"""What the config may hold. config/config.yaml says what each key means.

Snakemake's --config gives nested numbers as text, which pydantic turns back into numbers.
"""

import re
from collections.abc import Collection, Iterable
from difflib import get_close_matches
from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from minregret import registry
from minregret.inputs.files.names import DECIMALS, FORMATS, OBJECTIVES, PROBLEMS, SENSES
from minregret.study.design.families import THESIS_ALGORITHMS, THESIS_FAMILIES
from minregret.study.design.interval_rules import INTERVAL_RULES

Item = TypeVar("Item")


def hint(name: str, known: Iterable[str]) -> str:
    if "," in name:
        return f"write a list as [{name}]"
    close = get_close_matches(name.lower(), choices := list(known), n=1, cutoff=0.75)
    return f"did you mean {close[0]!r}?" if close else f"choose from {', '.join(choices)}"


def _require(name: str, known: Collection[str]) -> str:
    if name not in known:
        raise ValueError(f"there is no {name!r}: {hint(name, known)}")
    return name


def _among(known: Collection[str]) -> AfterValidator:
    return AfterValidator(lambda name: _require(name, known))


def _defined(key: str) -> AfterValidator:
    """Require one of the names that the validation's context has under `key`."""
    return AfterValidator(lambda name, info: _require(name, info.context[key]))


def _matching(pattern: str, meaning: str) -> AfterValidator:
    def check(text: str) -> str:
        if not re.fullmatch(pattern, text):
            raise ValueError(f"{text!r} must be {meaning}")
        return text

    return AfterValidator(check)


def _not_a_truth(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(f"{value} is not a number")
    return value


def _distinct(items: list[Any]) -> list[Any]:
    if repeated := [item for n, item in enumerate(items) if item in items[:n]]:
        raise ValueError(f"{repeated[0]!r} is given twice")
    return items


Number = Annotated[float, BeforeValidator(_not_a_truth), Field(ge=0, le=1e9)]
Positive = Annotated[Number, Field(gt=0)]
Proportion = Annotated[Number, Field(le=1)]
Share = Annotated[Positive, Field(le=1)]
Integer = Annotated[int, BeforeValidator(_not_a_truth)]
Natural = Annotated[Integer, Field(ge=0)]
Count = Annotated[Integer, Field(ge=1)]
Text = Annotated[str, Field(min_length=1)]
# One word stands for a list of it, and a key with nothing after it for an empty mapping.
Words = Annotated[list[Item], BeforeValidator(lambda it: [it] if isinstance(it, str) else it)]
Set = Annotated[Words[Item], AfterValidator(_distinct)]
Some = Annotated[Set[Item], Field(min_length=1)]
Key = TypeVar("Key")
Map = Annotated[dict[Key, Item], BeforeValidator(lambda it: {} if it is None else it)]

Label = Annotated[str, _matching(r"[^\x00-\x1f]{1,100}", "one line of at most 100 characters")]
Word = Annotated[
    str, _matching(r"[A-Za-z][A-Za-z0-9_-]{0,30}", "a short word of letters, digits, - and _")
]
Address = Annotated[str, _matching(r"https?://[!-~]+", "an http or https address")]
FILES = "one of scp41 to scp410, scp51 to scp510 and scp61 to scp65"
FOLDERS = "made of letters, digits, - and _, and not `archive`"
Family = Annotated[str, _defined("families")]
Algorithm = Annotated[str, _defined("algorithms")]
Rule = Annotated[str, _among(INTERVAL_RULES)]


class UnknownKey(ValueError):
    """Its arguments are the key, and advice."""


class Section(BaseModel):
    """A key that defaults to None may be left out. The registry checks the algorithms' settings."""

    model_config = ConfigDict(extra="allow", coerce_numbers_to_str=True)

    @classmethod
    def settings_allowed(cls) -> Iterable[str]:
        return ()

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        """Refuse unknown keys first, since a misspelt key also leaves the real one missing."""
        known = [*cls.model_fields, *cls.settings_allowed()]
        for key in given if isinstance(given, dict) else ():
            if key not in known:
                raise UnknownKey(key, hint(key, known))
        return given


class OwnFamily(Section):
    files: Some[Text]
    kind: Annotated[str, _among(registry.KINDS)] | None = None
    criterion: Annotated[str, _among(registry.CRITERIA)] | None = None
    format: Annotated[str, _among(FORMATS)] | None = None
    problem: Annotated[str, _among(PROBLEMS)] | None = None
    objective: Annotated[str, _among(OBJECTIVES)] | None = None
    decimal: Annotated[str, _among(DECIMALS)] | None = None
    sense: Annotated[str, _among(SENSES)] | None = None
    intervals: Text | None = None
    scenarios: Text | None = None
    drivers: Text | None = None
    demand: Text | None = None
    spread: Number | None = None
    budget: Number | None = None
    plan_only: Some[Text] | None = None
    limit: Map[Text, Annotated[float, BeforeValidator(_not_a_truth)]] | None = None
    target: Text | None = None
    root: Text | None = None
    encoding: Text | None = None
    sheet: Text | None = None
    undirected: bool | None = None
    reachable: bool | None = None
    exact_names: bool | None = None


class OwnAlgorithm(Section):
    python: Text | None = None
    command: Annotated[Words[str], Field(min_length=1)] | None = None
    algorithm: Text | None = None
    settings: Map[str, Any] | None = None
    seeds: Count | None = None
    files: Set[Text] | None = None


class Comparison(Section):
    families: Some[Family]
    algorithms: Some[Text]  # they may be the baselines' own, or one value of a sweep
    tune_on: Some[Text] | None = None


class Variation(Section):
    families: Some[Annotated[str, _among([family.name for family in THESIS_FAMILIES])]]
    algorithms: Some[Annotated[str, _among(sorted(THESIS_ALGORITHMS))]] | None = None
    replicates: Count | None = None
    most_nodes: Count | None = None
    instances: Some[Text] | None = None
    time_limit: Positive | None = None
    interval_rule: Rule | None = None
    objective: Literal["worst-case"] | None = None
    settings: Map[Annotated[str, _among(registry.SETTINGS)], Any] | None = None


class Orlib(Section):
    files: Some[Annotated[str, _matching(r"scp([45]([1-9]|10)|6[1-5])", FILES)]]
    stand_ins: Literal["always", "offline", "never"]
    shrink: Annotated[Share, Field(ge=0.01)] | None = None


class Shunji(Section):
    rows: Count
    columns: Annotated[Integer, Field(ge=2)]
    densities: Some[Share]


class Random(Section):
    nodes: Some[Annotated[Integer, Field(ge=2)]]
    densities: Some[Share]


class Layered(Section):
    nodes: Some[Annotated[Integer, Field(ge=3)]]
    widths: Some[Count]


class Scale(Section):
    time_limit: Positive
    certify_time_limit: Positive
    memory_limit_mb: Positive
    replicates: Count
    b: Some[Proportion]
    orlib: Orlib
    shunji: Shunji
    random: Random
    layered: Layered
    family_time_limits: Map[Family, Positive] | None = None
    algorithm_time_limits: Map[Family, Map[Algorithm, Positive]] | None = None
    without: Set[Algorithm] | None = None
    staged: bool | None = None
    ends_with_agreement: bool | None = None
    interval_rule: Rule | None = None
    variations: Map[Word, Variation] | None = None

    @classmethod
    def settings_allowed(cls) -> Iterable[str]:
        return "ids_iterations", "master"


class Study(Section):
    seed: Integer
    own_families: Map[Label, OwnFamily]
    own_algorithms: Map[Label, OwnAlgorithm] = Field(default_factory=dict)
    scale: Annotated[str, _defined("scales")]
    families: Set[Family]
    algorithms: Set[Algorithm]
    only_on: Map[Algorithm, Set[Family]]
    comparisons: Map[Label, Comparison] = Field(default_factory=dict)
    baselines: Text | None = None

    orlib_dir: str | None
    orlib_url: Address
    wu_dir: str | None = None
    wu_url: Address | None = None
    wu_instances: Set[Text] | None = None
    download_timeout: Positive
    download_attempts: Count

    time_limit: Positive | None = None
    certify_time_limit: Positive | None = None
    memory_limit_mb: Positive | None = None
    replicates: Count | None = None
    interval_rule: Rule | None = None
    threads: Count = 1
    gap: Proportion = 0
    start: Text | None = None
    worst_case_time_limit: Number
    significance: Annotated[Positive, Field(lt=1)]
    rank_ties: Literal["mean", "time"]

    results_dir: Text = "results"
    archive_dir: Text = "results/archive"
    audit_seed: Integer = 0
    audit_regrets: Natural = 6
    audit_proofs: Natural = 20
    audit_repeats: Natural = 2
    audit_time_limit: Positive = 15

    scales: Map[Annotated[str, _matching(r"(?!archive$)[A-Za-z0-9][\w-]*", FOLDERS)], Scale]

    @classmethod
    def settings_allowed(cls) -> Iterable[str]:
        """The settings of all algorithms, including any that a user has added to `algorithms/`."""
        runs = ((name, kind) for kind in registry.KINDS for name in registry.algorithms(kind))
        return sorted({setting for run in runs for setting in registry.settings_of(*run)})
