from pathlib import Path

import pytest

import minregret
from minregret.inputs.files.detection import detect_format
from minregret.inputs.files.instance import Instance, write_instance
from minregret.inputs.files.names import Options


@pytest.mark.parametrize("format", ["scp", "kp", "mkp", "gap", "bip", "arcs", "lp", "mps"])
def test_content_tells_the_format(samples, format):
    assert detect_format(samples[format], Path("input.txt"), Options()) == format


def test_the_extension_tells_the_format():
    assert detect_format("1 2 3", Path("INPUT.KP.gz"), Options()) == "kp"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("1 1 1 2 1 0", "ambiguous, as the numbers fit scp and mkp and gap"),
        ("3\n8\n3 4 5\n2 3 4\n6 5\n", "may be truncated"),
        ("2 3\n4 5 6\n2 1 2\n2 2 3\n", "minregret generate orlib"),
        ("variable,lower,upper\na,1,2\n", "give a model and then this table as --intervals"),
        ("Dear reader,\n", "give --format"),
    ],
)
def test_doubt_is_explained(refused, content, cause):
    refused(content, None, None, cause)


def test_an_option_of_another_format_is_refused(refused, samples):
    refused(samples["kp"], "kp", None, "--root does not apply to the kp format", root="a")


def test_an_instance_of_the_workflow(save, samples, tmp_path):
    tree = minregret.read(save(samples["arcs"]))
    write_instance(tmp_path / "tree.json", Instance(tree))
    again = minregret.read(tmp_path / "tree.json", objective="worst-case")
    assert (again.nodes, again.objective) == (tree.nodes, "worst-case")
