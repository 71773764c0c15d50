import errno
import os

import pytest

import minregret

SMALL = "generate layered --nodes 8 --width 3"


@pytest.mark.parametrize(
    ("family", "kind", "variables"),
    [
        ("shunji --rows 10 --columns 20 --density 0.2", "program", 20),
        ("random --nodes 6 --density 1", "tree", 6 * 5),
        ("layered --nodes 8 --width 3 --rule real", "tree", 3 + 9 + 3),
    ],
)
def test_each_family_is_seeded_and_can_be_read(run, folder, family, kind, variables):
    assert run(f"generate {family} --output made").out == ""
    problem = minregret.read("made")
    assert (problem.kind, problem.size, problem.integral) == (kind, variables, "real" not in family)
    assert run(f"generate {family}").out == (folder / "made").read_text()
    assert run(f"generate {family} --seed 1").out != (folder / "made").read_text()


def test_orlib_gets_intervals_round_its_costs(run, folder):
    (folder / "plain.txt").write_text("2 3\n40 50 60\n2 1 2\n2 2 3\n")
    assert run("generate orlib plain.txt --b 0").out == "2 3\n40 41\n50 51\n60 61\n2 0 1\n2 1 2\n"
    assert run("generate orlib plain.txt --output plain.txt --force").refused("input")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "required: FAMILY"),
        ("layered --nodes 9 --width 3", "whole layers"),
        ("random --b 2", "between 0 and 1"),
        ("random --density nan", "density must be"),
        ("random --nodes 9000", "above the limit"),
        ("shunji --columns 1000000000", "above the limit"),
        ("orlib network.csv", "network.csv, line 1"),
    ],
)
def test_bad_sizes(run, line, cause):
    assert run(f"generate {line}").refused(cause)


def test_a_file_is_replaced_only_with_force(run, folder):
    (folder / "mine").write_text("precious")
    (folder / "link").symlink_to("mine")
    assert run(f"{SMALL} --output link").refused("--force")
    assert (folder / "mine").read_text() == "precious"
    assert run(f"{SMALL} --output link --force").code == 0
    assert (folder / "link").is_symlink() and (folder / "mine").read_text() == run(SMALL).out


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("absent/made", "no such folder"),
        ("network.csv/made", "Not a directory"),
        (".", "a folder"),
        ("pipe", "a device"),
        ("x" * 300, "too long"),
    ],
    ids=lambda text: text[:20],
)
def test_unwritable_paths(run, path, cause):
    os.mkfifo("pipe")
    assert run(f"{SMALL} --force --output {path}").refused(cause)


def test_a_full_disk_keeps_the_old_file_and_the_summary(run, folder, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    (folder / "r.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    ran = run("solve network.csv --algorithm am --output r.json --force")
    assert ran.code == 2 and "No space left" in ran.err and "Regret" in ran.out
    assert (folder / "r.json").read_text() == "old"
