import numpy as np
import pytest

import minregret
from minregret.inputs.files.models import parse_model


@pytest.fixture
def intervals(save, samples):
    return save(samples["intervals"], "intervals.csv")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("format", ["lp", "mps"])
def test_unlisted_variables_keep_their_cost(save, samples, intervals, format, encoding):
    content = samples[format].replace("\n", "\r\n").encode(encoding)
    problem = minregret.read(save(content), intervals=intervals)
    assert (problem.sense, problem.names) == ("max", ("a", "b", "c"))
    assert [ends.tolist() for ends in (problem.lower, problem.upper)] == [[1, 3, -0.5], [5, 3, 9]]
    assert problem.matrix.toarray().tolist() == [[3, 4, 5], [1, 1, 0]]
    assert (problem.row_lower.tolist(), problem.row_upper.tolist()) == ([-np.inf, 1], [8, 1])


@pytest.mark.parametrize(
    ("spelling", "sense"),
    [("", "min"), ("OBJSENSE MAXIMIZE\n", "max"), ("*SENSE:Maximize\n", "max")],
)
def test_the_sense_of_an_mps_file(save, samples, intervals, spelling, sense):
    content = samples["mps"].replace("OBJSENSE\n MAX\n", spelling)
    assert minregret.read(save(content), intervals=intervals).sense == sense


@pytest.mark.parametrize(
    ("bounds", "solution"), [("b = 1\n c <= 0", ["b"]), ("a = 1\n b >= 1", None)]
)
def test_bounds_bind(save, samples, intervals, bounds, solution):
    content = samples["lp"].replace("Binary", f"Bounds\n {bounds}\nBinary")
    result = minregret.solve(minregret.read(save(content), intervals=intervals))
    assert (result.status, result.solution) == ("optimal" if solution else "infeasible", solution)


@pytest.mark.parametrize(
    ("format", "old", "new", "line", "cause"),
    [
        ("lp", "End", "Semi-continuous\n a\nEnd", 9, "semi-continuous"),
        ("lp", "3 a", "[ a * b ]", 4, "must be linear"),
        ("lp", "4 c", "[ a^2 ]/2", 2, "must be linear"),
        ("lp", "3 a", "3,5 a", 4, "expected"),
        ("lp", "<= 8", "<= nan", 4, "expected a number"),
        ("lp", "End\n", "", 7, "truncated"),
        ("lp", "End\n", "End\n\n d\n", 10, "left over"),
        ("mps", "UP B c 1", "MI B c", 14, "'c' has an uncertain cost and no lower bound"),
        ("mps", "room 3", "room 3,5", 10, "3,5"),
        ("mps", "room 3", "rum 3", 10, "not defined"),
        ("mps", "room 3", "room", 10, "coefficient is missing after 'room'"),
        ("mps", "room 5", "room 5 more", 14, "missing after 'more'"),
        ("mps", " MAX", " MOST", 3, "must be MIN or MAX"),
        ("mps", "ENDATA", "QCMATRIX room\n a b 1\nENDATA", 23, "must be linear"),
        ("mps", "ENDATA", "QUADOBJ\n a b 1\nENDATA", 23, "must be linear"),
        ("mps", "ENDATA\n", "", 21, "truncated"),
        ("mps", "ENDATA\n", "ENDATA\nNAME\nQUADOBJ\n a b 1\n", 23, "after ENDATA"),
        ("mps", "ENDATA\n", "ENDATA\n UP B a 0\n", 23, "after ENDATA"),
        ("mps", "8 pair 1", "8\n RSH pair 1", None, "two cases or two parts of one"),
        ("lp", "1\nBinary", "1\n a - spare <= 0\nBinary\n sparre", 8, "meant as 'spare'"),
        ("lp", "Binary", "General\nBinarys", 7, "meant as 'binary'"),
        ("lp", "Maximize\n obj: 2 a + 3 b + 4 c", "max: 2 a + 3 b + 4 c;", None, "lp_solve"),
    ],
)
def test_faulty_models(refused, samples, intervals, format, old, new, line, cause):
    refused(samples[format].replace(old, new, 1), format, line, cause, intervals=intervals)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("bb,1,2", "unknown variable 'bb', not in the model: the closest is 'b'"),
        ("a,1,2", "repeated: it is also on line 2"),
        ("b,2,1", "lower 2 above upper 1"),
    ],
)
def test_faulty_intervals_name_their_own_file(save, samples, row, cause):
    table = save(samples["intervals"] + row, "intervals.csv")
    with pytest.raises(minregret.InputError, match=cause) as caught:
        minregret.read(save(samples["lp"]), intervals=table)
    assert (caught.value.path, caught.value.line) == (table, 4)


def test_a_model_needs_intervals(refused, samples):
    refused(samples["lp"], "lp", None, "needs --intervals")


def test_an_empty_table_leaves_every_cost_certain(save, samples):
    table = save("variable,lower,upper\n", "intervals.csv")
    with pytest.warns(UserWarning, match="every cost is certain"):
        problem = minregret.read(save(samples["lp"]), intervals=table)
    assert problem.lower.tolist() == problem.upper.tolist() == [2, 3, 4]


@pytest.mark.parametrize("heading", ["Lazy Constraints", "lazy constraints 2"])
def test_lazy_constraints_bind_at_any_level(save, samples, intervals, heading):
    content = samples["lp"].replace(" pair:", f"{heading}\n pair:")
    assert minregret.read(save(content), intervals=intervals).row_upper.tolist() == [8, 1]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("constant.lp", "max\n x\nst\n 0.2 x + 100000.1 = 100000.3\nbinary\n x\nend\n"),
        ("twice.lp", "max\n x\nst\n 100000.3 x - 100000.1 x = 0.2\nbinary\n x\nend\n"),
        (
            "range.mps",
            "NAME\nROWS\n N cost\n G row\nCOLUMNS\n x cost 1 row 0.2\nRHS\n rhs row -100000.1\n"
            "RANGES\n span row 100000.3\nBOUNDS\n BV bound x\nENDATA\n",
        ),
    ],
)
def test_decimals_add_up_as_they_are_written(name, text, tmp_path):
    (tmp_path / name).write_text(text)
    problem = minregret.read(tmp_path / name, intervals={"x": (1, 2)}, sense="max")
    assert (problem.matrix.data.tolist(), problem.row_upper.tolist()) == ([0.2], [0.2])


@pytest.mark.parametrize(
    "changes",
    [
        {" L room": " L room $the van", "a pair 1": "a pair 1 $5 each", "BV B a": "BV B a $yes"},
        {"room": "$room", " RHS ": " $rhs ", " B ": " $bnd ", "ROWS": "ROWS $ all three"},
        {"obj": "*OBJ*", " RHS ": " *RHS* ", " B ": " *BND* ", "COLUMNS": "COLUMNS\n * costs"},
        {" RHS ": " * ", "BOUNDS": "*RHS room 3\nBOUNDS"},
    ],
)
def test_comments_and_names_with_a_star_or_a_dollar(save, samples, intervals, changes):
    content = samples["mps"]
    for old, new in changes.items():
        content = content.replace(old, new)
    clean = minregret.read(save(samples["mps"]), "mps", intervals=intervals)
    assert minregret.read(save(content), "mps", intervals=intervals).plain() == clean.plain()


@pytest.mark.parametrize("name", ["gen", "bin", "int", "end", "bound", "semi", "sos", "General"])
@pytest.mark.parametrize("objective", ["obj: {}", "{}", "obj:\n{}", "obj: {}\n + 0 a"])
def test_a_variable_may_have_a_keywords_name(save, name, objective):
    rows = f"c: {name}\n - 3 a >= 0\n d:\n{name}\n>= 1"
    text = f"Minimize\n{objective.format(name)}\nSubject To\n{rows}\nBinaries\na\nEnd\n"
    stated = parse_model(text, "lp", save(text))
    assert (stated.names, stated.model.cost.tolist()) == ((name, "a"), [1, 0])
    assert stated.model.matrix.toarray().tolist() == [[1, -3], [1, 0]]


def test_the_heading_gen_beside_a_variable_gen(save):
    text = "min\n obj: gen + a + n\nst\n r: gen + a + n >= 1\nbin\n a\ngen\n n\nsemi\nend\n"
    model = parse_model(text, "lp", save(text)).model
    assert (model.integer.tolist(), model.upper.tolist()) == ([0, 1, 1], [np.inf, 1, np.inf])


def test_names_that_gurobi_writes_though_they_read_as_formulas(save):
    text = (
        "\\ LP format - for model browsing. Use MPS format to capture full model detail.\n"
        "Maximize\n  2nd + 3 a+b + ship_New-York + x\nSubject To\n"
        " R0: 2nd + a+b - 2 ship_New-York <= 2\n mine: 2x + 2nd <= 1\nBinaries\n 2nd a+b\nEnd\n"
    )
    stated = parse_model(text, "lp", save(text))
    assert stated.names == ("2nd", "a+b", "ship_New-York", "x")
    assert stated.model.matrix.toarray().tolist() == [[1, 1, -2, 0], [1, 0, 0, 2]]


def test_long_names_with_spaces_as_cplex_writes_them(save):
    text = (
        "NAME\nROWS\n N  obj1\n L  c1\nCOLUMNS\n    big solar farm  obj1      -1\n"
        "    big solar farm  c1         4\nBOUNDS\n BV bnd             big solar farm\nENDATA\n"
    )
    stated = parse_model(text, "mps", save(text))
    assert (stated.names, stated.model.matrix.data.tolist()) == (("big solar farm",), [4])


@pytest.mark.parametrize("head", ["", "\\* written by PuLP, and then edited *\\\n"])
def test_terms_without_spaces_are_no_names(save, head):
    text = f"{head}min\n 3y + a +\ngen\nst\n 2y + a+gen >= 1\nbin\n a\nend\n"
    stated = parse_model(text, "lp", save(text))
    assert (stated.names, stated.model.matrix.data.tolist()) == (("y", "a", "gen"), [2, 1, 1])
