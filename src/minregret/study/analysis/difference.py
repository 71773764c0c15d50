"""What differs between two folders of results."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import geometric_mean

from minregret.errors import InputError
from minregret.study.analysis.claims import judge_all
from minregret.study.analysis.collection import dataset_of, outcome_of
from minregret.study.analysis.dataset import Dataset, Run, read_dataset
from minregret.study.analysis.outcomes import is_stopped, measurable_seconds, settled
from minregret.study.design.families import selected_families
from minregret.study.design.grid import slug
from minregret.study.store.archive import MANIFEST, Archive
from minregret.study.store.records import Record

Key = tuple[str, str, str, int, str]


@dataclass(frozen=True)
class Pair:
    old: Run
    new: Run

    @property
    def ended_by_itself(self) -> bool:
        """Whether no limit stopped either run. A stopped run may end elsewhere on another day."""
        return not is_stopped(self.old) and not is_stopped(self.new)

    @property
    def same_instance(self) -> bool:
        return self.old.checksum == self.new.checksum

    @property
    def same_regret(self) -> bool:
        old, new = (None if r.regret is None else settled(r.regret) for r in (self.old, self.new))
        return old == new

    @property
    def is_changed(self) -> bool:
        return not (self.same_regret and self.same_instance and self.old.status == self.new.status)


@dataclass(frozen=True)
class VerdictChange:
    claim: int
    old: str
    new: str


@dataclass(frozen=True)
class TimeRatio:
    ratio: float  # the geometric mean of new / old
    runs: int


@dataclass(frozen=True)
class Difference:
    pairs: list[Pair]
    only_old: int
    only_new: int
    verdicts: list[VerdictChange]

    @property
    def changed(self) -> list[Pair]:
        """The changed pairs. Those that no limit stopped come first, led by the changed regrets."""
        changed = (pair for pair in self.pairs if pair.is_changed)
        return sorted(changed, key=lambda pair: (not pair.ended_by_itself, pair.same_regret))

    @property
    def disagreements(self) -> int:
        return sum(pair.ended_by_itself and not pair.same_regret for pair in self.pairs)

    @property
    def time_ratios(self) -> Mapping[str, TimeRatio]:
        ratios = defaultdict(list)
        for pair in self.pairs:
            if pair.ended_by_itself and pair.same_instance:
                ratio = measurable_seconds(pair.new) / measurable_seconds(pair.old)
                ratios[pair.old.title].append(ratio)
        return {name: TimeRatio(geometric_mean(each), len(each)) for name, each in ratios.items()}

    @property
    def same_processor(self) -> bool:
        return all(pair.old.cpu == pair.new.cpu for pair in self.pairs)


def paired(old: Dataset, new: Dataset) -> list[Pair]:
    before, after = (_finished(each.runs + each.varied) for each in (old, new))
    return [Pair(run, after[key]) for key, run in before.items() if key in after]


def difference(old: Dataset, new: Dataset) -> Difference:
    pairs = paired(old, new)
    before, after = (_finished(each.runs + each.varied) for each in (old, new))
    verdicts = [
        VerdictChange(one.claim.number, one.verdict, other.verdict)
        for one, other in zip(judge_all(old), judge_all(new), strict=True)
        if pairs and one.verdict != other.verdict
    ]
    return Difference(pairs, len(before) - len(pairs), len(after) - len(pairs), verdicts)


def read_results(folder: Path) -> Dataset:
    """An archive's runs, or the latest that a scale's folder has collected."""
    if not folder.is_dir():
        raise InputError(
            "this is no folder" if folder.exists() else "there is no such folder", folder
        )
    if (folder / MANIFEST).exists():
        archive = Archive.whole(folder)
        return dataset_of(archive, archive.manifest.provenance)
    datasets = list(_collected(folder))
    if not datasets:
        raise InputError(
            "this is no archive, and holds no collected runs: name a folder such as results/quick, "
            "and if its run is unfinished, make the target `partial` first",
            folder,
        )
    runs = {_key(run): run for run in datasets[0].runs}
    for dataset in datasets[1:]:
        for key, run in _finished(dataset.runs).items():
            # The same run may be in several parts, and not all are certified.
            if key not in runs or runs[key].seconds != run.seconds or run.certified:
                runs[key] = run
    config = datasets[-1].config
    stems = {family.name: family.file_stem for family in selected_families(config)}
    latest = (_latest(run, folder / "records" / stems.get(run.family, "")) for run in runs.values())
    varied = {_key(run): run for each in datasets for run in each.varied}
    return Dataset(config, datasets[-1].provenance, tuple(latest), tuple(varied.values()))


def _latest(run: Run, records: Path) -> Run:
    """The run, updated from its record if that has changed since the runs were collected.

    A rerun of the workflow that stopped halfway leaves such records.
    """
    path = records / slug(run.instance) / f"{run.algorithm}.json"
    if not run.is_finished or run.seed or not path.exists():
        return run
    record = Record.read(path)
    if record.seconds == run.seconds:
        return run
    return replace(run, **outcome_of(record), certified=False, checksum=record.instance_checksum)


def _collected(folder: Path) -> Iterator[Dataset]:
    """dataset.json, and then what single tables have collected since."""
    since = ""
    if (folder / "dataset.json").exists():
        yield (whole := read_dataset(folder / "dataset.json"))
        since = whole.provenance.created
    parts = map(read_dataset, folder.glob("collected/*/[!.]*.json"))
    later = (part for part in parts if part.provenance.created > since)
    yield from sorted(later, key=lambda part: part.provenance.created)


def _finished(runs: Iterable[Run]) -> dict[Key, Run]:
    return {_key(run): run for run in runs if run.is_finished}


def _key(run: Run) -> Key:
    return run.family, run.instance, run.title, run.seed, run.variation
