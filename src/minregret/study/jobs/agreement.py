"""Hold the runs against the archive's, and fail where they cannot both be right."""

import sys
from pathlib import Path

from minregret.core.files import write_atomically
from minregret.errors import InputError
from minregret.study.analysis.agreement import claim_lines, is_contradiction, run_lines
from minregret.study.analysis.dataset import read_dataset
from minregret.study.analysis.difference import paired, read_results
from minregret.study.store.archive import archive_folder
from minregret.study.store.records import Task


def run(task: Task, dataset_file: Path, output: Path) -> None:
    folder = archive_folder(task)
    archived, new = read_results(folder), read_dataset(dataset_file)
    if not (pairs := paired(archived, new)):
        raise InputError("it has none of this scale's runs, so nothing can be compared", folder)
    text = "\n".join([*run_lines(pairs), "", *claim_lines(archived, new), "", ""])
    if faults := sum(map(is_contradiction, pairs)):
        sys.exit(f"{text}This run DISAGREES with the archive. Contradictions: {faults:,}.")
    text += "This run agrees with the archive: no instance, regret or bound contradicts it.\n"
    write_atomically(output, text)
    print(text, end="")
