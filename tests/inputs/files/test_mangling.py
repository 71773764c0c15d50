"""However a file is damaged, a reader gives a problem or our own error."""

import random
import re

import pytest

import minregret
from minregret.inputs.files.orlib import read_orlib
from minregret.inputs.files.solutions import read_solution

ROUNDS = 300
SPLINTERS = [
    *rb'nan inf -1 0 0.5 1,5 1e400 1e13 1e-320 999999999 - " , ; [ ] { null \ * : End RHS'.split(),
    *(b"\n", b"\r", b"\t", b"\0", b"\x81", b"\xff\xfe", b"\x1f\x8b", b"9" * 5000, b"[" * 5000),
    *(char.encode() for char in "\u2028\u00a0\u0663\u00b2\ufeff"),
]


def mangle(data, rng):
    for _ in range(rng.choice([1, 1, 2, 4])):
        unit = rng.choice([rb"(?s).", rb"[\s,]+|[^\s,]+", rb"[^\n]*\n?"])  # bytes, words or lines
        parts = re.findall(unit, data) or [b""]
        here, there = rng.randrange(len(parts)), rng.randrange(len(parts))
        match rng.randrange(7):
            case 0:
                del parts[here:]
            case 1:
                del parts[here]
            case 2:
                parts.insert(here, parts[there])
            case 3:
                parts[here], parts[there] = parts[there], parts[here]
            case 4:
                parts[here] = rng.randbytes(rng.randint(1, 3))
            case 5:
                parts[here] = rng.choice(SPLINTERS)
            case 6:
                parts.insert(here, rng.choice(SPLINTERS))
        data = b"".join(parts)
    return data


def readers_of(kind, save, samples):
    model, table = save(samples["lp"], "model.lp"), save(samples["intervals"], "table.csv")
    if kind == "orlib":
        return [read_orlib]
    if kind == "intervals":
        return [lambda path: minregret.read(model, intervals=path)]
    if kind == "flows":
        network = save(samples["tntp"], "net.tntp")
        return [lambda path: minregret.read(network, intervals=path)]
    if kind in ("solution", "plan"):
        tree = minregret.read(save(samples["arcs"], "arcs.csv"))
        return [lambda path: read_solution(path, tree)]
    options = {"intervals": table} if kind in ("lp", "mps") else {}
    options |= {"spread": 0.5} if kind in ("tntp", "dimacs") else {}
    return [
        lambda path: minregret.read(path, kind, **options),
        lambda path: minregret.read(path, **options),
    ]


@pytest.mark.filterwarnings("ignore::UserWarning", "error::RuntimeWarning")
@pytest.mark.parametrize(
    "kind",
    [
        *("scp", "kp", "mkp", "gap", "bip", "orlib", "arcs", "lp", "mps", "intervals", "solution"),
        *("tntp", "flows", "dimacs", "plan"),
    ],
)
def test_a_mangled_file_is_read_or_refused(save, samples, kind):
    rng, readers = random.Random(kind), readers_of(kind, save, samples)
    refusals = 0
    for _ in range(ROUNDS):
        path = save(mangle(samples[kind].encode(), rng))
        try:
            rng.choice(readers)(path)
        except minregret.InputError as error:
            assert error.path is not None
            assert "\n" not in error.cause and len(error.cause) < 400
            refusals += 1
    assert ROUNDS / 4 < refusals < ROUNDS


@pytest.mark.parametrize("kind", ["scp", "kp", "mkp", "gap", "bip", "orlib", "lp", "mps"])
def test_a_file_cut_after_any_word_is_refused(save, samples, kind):
    reader = readers_of(kind, save, samples)[0]
    for word in re.finditer(r"\S+", samples[kind]):
        with pytest.raises(minregret.InputError):
            reader(save(samples[kind][: word.start()]))
