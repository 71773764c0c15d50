"""The archive's own files: a manifest, and one JSON line for each document."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, TypeVar

from minregret.core.files import write_atomically
from minregret.errors import InputError
from minregret.study.design.sources import homes
from minregret.study.store.holdings import Holdings
from minregret.study.store.plan import Plan
from minregret.study.store.provenance import Provenance
from minregret.study.store.records import Certificate, Damaged, Document, Facts, Record, reading
from minregret.study.store.replays import REPLAYS, Replays

Kind = TypeVar("Kind", bound=Document)

FORMAT, VERSION = "minregret-archive", 3
MANIFEST = "manifest.json"
FILES = {Facts: "instances.jsonl", Record: "records.jsonl", Certificate: "certificates.jsonl"}
# These keys describe a machine and change no result, so an archive holds none of them.
LOCAL_KEYS = ("orlib_", "wu_dir", "wu_url", "download_", "results_dir", "archive_dir", "audit_")


@dataclass(frozen=True)
class Manifest:
    config: Mapping[str, Any]
    provenance: Provenance
    complete: bool  # only then does it have tables, figures and a report
    figures: Mapping[str, str]  # the SHA-256 of each file
    code: str = ""  # the fingerprint of what wrote the tables and reports; version 1 lacks it
    carried_to: Sequence[str] = ()  # the fingerprints whose replays they name; from version 3

    def write(self, folder: Path) -> None:
        content = {"format": FORMAT, "version": VERSION} | asdict(self)
        write_atomically(folder / MANIFEST, json.dumps(content, indent=1) + "\n")


def portable(config: Mapping[str, Any]) -> dict[str, Any]:
    """An archive holds its own runs only, so it does not name `baselines` either."""
    return {k: v for k, v in config.items() if not k.startswith((*LOCAL_KEYS, "baselines"))}


def archive_folder(config: Mapping[str, Any]) -> Path:
    """For reading. With --directory, the checkout's archive serves unless there is another."""
    places = homes(config["archive_dir"])
    return next((place for place in places if (place / MANIFEST).exists()), places[0])


def write_documents(folder: Path, holdings: Holdings) -> None:
    records = ((key, record) for (key, _), record in holdings.records.items())
    _write_lines(folder / FILES[Facts], holdings.facts.items())
    _write_lines(folder / FILES[Record], records)
    _write_lines(folder / FILES[Certificate], holdings.certificates.items())


def _write_lines(path: Path, documents: Iterable[tuple[str, Document]]) -> None:
    write_atomically(path, "".join(document.line(key) for key, document in documents))


class Archive(Holdings):
    """It holds the documents that are whole, under the plan of the config that made them."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.damaged: list[Damaged] = []
        if not (folder / MANIFEST).is_file():
            raise InputError(f"this is no archive: it has no {MANIFEST}", folder)
        with reading(FORMAT, folder / MANIFEST):
            self.manifest = _manifest(json.loads((folder / MANIFEST).read_bytes()))
            super().__init__(Plan(self.manifest.config))
        self.plan.replays = Replays(folder / REPLAYS)
        self.replayed = list(self.plan.replays.found.values())
        self.damaged += self.plan.replays.damaged
        self.facts.update(self._lines(Facts))
        self.records.update(((k, r.label), r) for k, r in self._lines(Record))
        self.certificates.update(self._lines(Certificate))

    @classmethod
    def whole(cls, folder: Path) -> "Archive":
        archive = cls(folder)
        if archive.damaged:
            raise archive.damaged[0]
        return archive

    def _later_codes(self, key: str, label: str) -> Sequence[str]:
        """As when the tables were written, so that they follow from the archive alone."""
        return self.manifest.carried_to

    def _lines(self, kind: type[Kind]) -> Iterator[tuple[str, Kind]]:
        path, seen = self.folder / FILES[kind], set()
        try:
            lines = path.read_bytes().splitlines()
        except OSError as error:
            self.damaged.append(Damaged(error.strerror or "cannot be read", path))
            return
        for number, line in enumerate(lines, 1):
            try:
                with reading(kind.FORMAT, path, number):
                    content = json.loads(line)
                    key, document = content["instance"], kind.unsealed(content["document"])
                    self._check_place(key, document)
                    if (place := (key, getattr(document, "label", None))) in seen:
                        raise ValueError(f"an earlier line has the same place in {key}")
                seen.add(place)
                yield key, document
            except Damaged as error:
                self.damaged.append(error)

    def _check_place(self, key: str, document: Document) -> None:
        recipe = self.plan.recipes.get(key)
        if recipe is None:
            raise ValueError(f"the archive's config has no instance {key}")
        if isinstance(document, Facts):
            return
        if key not in self.facts or document.instance_checksum != self.facts[key].instance_checksum:
            raise ValueError(f"it is not about the instance that {FILES[Facts]} has as {key}")
        if isinstance(document, Record) and document.label not in self.plan.algorithms(recipe):
            raise ValueError(f"the archive's config does not run {document.label} on {key}")


def _manifest(content: dict[str, Any]) -> Manifest:
    if content["format"] != FORMAT or content["version"] not in range(1, VERSION + 1):
        raise ValueError(f"its format is not {FORMAT}, up to version {VERSION}")
    provenance = Provenance(**content["provenance"])
    later = dict(content["figures"]), content.get("code", ""), content.get("carried_to", ())
    return Manifest(content["config"], provenance, content["complete"], *later)
