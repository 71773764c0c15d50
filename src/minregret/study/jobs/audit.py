"""Audit the archive, and fail on any mismatch."""

import sys

from minregret.study.audit import audit
from minregret.study.audit.drift import drift
from minregret.study.audit.findings import mismatches, summary
from minregret.study.store.archive import Archive, archive_folder
from minregret.study.store.records import Task


def run(task: Task) -> None:
    config = task["config"]
    archive = Archive(archive_folder(config))
    print(
        f"Auditing {archive.folder}: the scale {archive.plan.config['scale']}, {archive.extent}.",
        f"It was made at commit {archive.manifest.provenance.commit}.",
        *drift(archive),
        sep="\n",
        flush=True,
    )
    findings = audit(archive, config, task["cores"])
    print("", *summary(findings), "", sep="\n", flush=True)
    if faults := mismatches(findings):
        sys.exit(f"The audit FAILED. Mismatches: {len(faults):,}.")
    print("The audit passed: nothing that it checked differs.")
