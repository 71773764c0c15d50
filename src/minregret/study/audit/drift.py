"""How today's code differs from the code that made an archive."""

from collections import Counter

from minregret.study.store import machine
from minregret.study.store.archive import Archive
from minregret.study.store.records import Certificate, Record

SAME = "Today's code and libraries are those that made every instance, run and certificate."


def drift(archive: Archive) -> list[str]:
    """By the fingerprints that decide reruns. A difference is no fault by itself."""
    carried, differing = Counter[str](), Counter[str]()
    for key, document, job in archive.documents():
        what = "certificates" if isinstance(document, Certificate) else "instances"
        if not archive.plan.replays.answers(key, document, job.task, document.instance_checksum):
            differing[
                f"runs of the algorithm {document.label}" if isinstance(document, Record) else what
            ] += 1
        elif document.code != document.code_today(job.code):
            carried["runs" if isinstance(document, Record) else what] += 1
    lines = [f"A replay has carried {_listed(carried)} over to today's code."] * bool(carried)
    if differing:
        lines.append(
            f"NOTE: today's code or libraries differ from those that made {_listed(differing)}."
        )
        lines.append("    That is no fault. They are checked too, but need not repeat exactly.")
    then = archive.manifest.provenance.versions
    for name, now in machine.versions(machine.SOLVERS).items() if lines else ():
        if then.get(name) != now:
            lines.append(f"    {name} was {then.get(name)}, and is {now}.")
    return lines or [SAME]


def _listed(counts: Counter[str]) -> str:
    return ", ".join(f"{count:,} {what}" for what, count in counts.items())
