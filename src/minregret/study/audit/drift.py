"""How today's code differs from the code that made an archive."""

from collections import Counter

from minregret.study.store import machine
from minregret.study.store.archive import Archive

SAME = "Today's code and libraries are those that made every instance, run and certificate."


def drift(archive: Archive) -> list[str]:
    """By the fingerprints that decide reruns. A difference is no fault by itself."""
    plan, differing = archive.plan, Counter[str]()
    for key, facts in archive.facts.items():
        differing["instances"] += facts.task["code"] != plan.make(plan.recipes[key]).code
    for (key, name), record in archive.records.items():
        differing[f"runs of {name}"] += not record.answers(
            plan.solve(plan.recipes[key], name).task, record.instance_checksum
        )
    for key, certificate in archive.certificates.items():
        differing["certificates"] += certificate.task != plan.certify(plan.recipes[key]).task
    if not differing.total():
        return [SAME]
    parts = ", ".join(f"{count:,} {what}" for what, count in differing.items() if count)
    lines = [f"NOTE: today's code or libraries differ from those that made {parts}."]
    then = archive.manifest.provenance.versions
    for name, now in machine.versions(machine.SOLVERS).items():
        if then.get(name) != now:
            lines.append(f"    {name} was {then.get(name)}, and is {now}.")
    return lines
