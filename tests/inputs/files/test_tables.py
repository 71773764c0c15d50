"""Rows and columns of a table that are not its data."""

import io

import networkx as nx
import pandas as pd
import pytest

import minregret
from minregret import InputError

pytestmark = pytest.mark.filterwarnings("error:.*not used")

ROWS = "variable,lower,upper\na,1,5\nb,2,4\nc,3,9\n"
ARCS = "tail,head,lower,upper\ns,a,1,5\ns,b,2,4\na,b,3,9\n"
ENDS = [[1, 2, 3], [5, 4, 9]]


@pytest.fixture
def ends_of(save, samples):
    def call(table, model=samples["lp"]):
        table = save(table, "table.csv") if isinstance(table, str) else table
        problem = minregret.read(save(model), intervals=table)
        return [each.tolist() for each in (problem.lower, problem.upper)]

    return call


@pytest.mark.parametrize(
    "row",
    [
        "Total,6,18",
        "TOTAL:,,18",
        "Summe,6,18",
        "Итого,6,18",
        ",6,18",
        "All,6,18",
        "Grand Total,2,6",
    ],
)
def test_a_row_of_totals(ends_of, save, row):
    assert ends_of(f"{ROWS}{row}\n") == ENDS
    assert minregret.read(save(ARCS + row.replace(",", ",,", 1))).upper.tolist() == ENDS[1]


def test_subtotals(ends_of):
    assert ends_of(ROWS.replace("c,", "West total,3,9\nc,") + "East total,3,9\nSum,6,18") == ENDS


@pytest.mark.parametrize("row", ["d,6,18", "Total refit,6,17", ",6,17"])
def test_other_rows_do_not_pass_for_totals(ends_of, row):
    with pytest.raises(InputError, match="line 5"):
        ends_of(f"{ROWS}{row}\n")


def test_a_variable_or_a_place_called_total(ends_of, samples, save):
    model = samples["lp"].replace(" c", " total")
    assert ends_of(ROWS.replace("c,", "total,"), model) == ENDS
    with pytest.raises(InputError, match="upper is missing"):
        ends_of(ROWS.replace("c,3,9", "total,3,"), model)
    assert "Total" in minregret.read(save(f"{ARCS}a,Total,6,18\n")).nodes


def test_an_index_without_a_name(ends_of, save):
    table = ROWS.removeprefix("variable")
    frame = pd.read_csv(io.StringIO(table))
    assert ends_of(table) == ends_of(frame) == ends_of(frame.to_csv()) == ENDS
    assert minregret.read(save(ARCS.replace("tail,head", ","))).nodes == ("s", "a", "b")


def test_names_in_a_header_of_two_lines_are_not_guessed(refused):
    refused("to,from,time,\n,,lower,upper\nb,a,1,2\n", "arcs", 1, "lacks lower, upper")


def test_a_line_of_units(ends_of):
    assert ends_of(ROWS.replace("\n", "\n,(min),(min)\n", 1)) == ENDS


def test_a_column_of_numbers_that_is_not_used(ends_of):
    frame = pd.read_csv(io.StringIO(ROWS)).assign(note=["x", "y", "7"])
    assert ends_of(frame.to_csv()) == ENDS
    frame = frame.assign(weight=[1.5, None, 2])
    for table in (frame, frame.to_dict("list"), frame.to_csv()):
        with pytest.warns(UserWarning, match="the column 'weight' were not used"):
            assert ends_of(table) == ENDS


def test_a_title_is_not_taken_for_an_arc(refused):
    refused(f"s,survey,2023,2024\n{ARCS}", "arcs", 1, "above the header")
    refused(f"b,a,9,3\n{ARCS}", "arcs", 1, "lower 9 above upper 3")


def test_a_point_between_tabs_may_group_thousands(save, refused):
    refused("tail\thead\tlower\tupper\na\tb\t980\t1.250\n", "arcs", 2, "ambiguous")
    assert minregret.read(save("tail\thead\tlower\tupper\na\tb\t0.980\t1.250\n")).upper[0] == 1.25


@pytest.mark.parametrize("row", ["Total,-,6,18", "Total,3,6,18", "Total,Total,6,18"])
def test_a_total_with_something_in_place_of_a_head(save, row):
    assert minregret.read(save(ARCS + row)).upper.tolist() == ENDS[1]


def test_a_subtotal_beside_its_tail_is_not_taken_for_an_arc(refused):
    refused(ARCS.replace("a,b,", "s,Total,3,9\na,b,"), "arcs", 4, "sums of the rows above")


@pytest.mark.parametrize("cells", [("5%", "7 %", ""), ("5 km", "2.5 km", ""), ("5", "-", "n/a")])
@pytest.mark.parametrize(("title", "shown"), [("load", "'load'"), ("", "'no. 5'")])
def test_unused_numbers_with_units_and_gaps(save, cells, title, shown):
    lines = map(",".join, zip(ARCS.split(), (title, *cells), strict=True))
    text = "\n".join(lines).replace(",5,5\n", ",5,5.5\n")
    with pytest.warns(UserWarning, match=f"{shown} were not used"):
        minregret.read(save(text))


def test_unused_numbers_in_records_and_graphs():
    frame = pd.read_csv(io.StringIO(ARCS)).assign(toll=2, road="A1")
    graph = nx.from_pandas_edgelist(frame, "tail", "head", True, nx.DiGraph)
    for arcs in (frame.to_dict("records"), graph):
        with pytest.warns(UserWarning, match="the column 'toll' were not used"):
            assert minregret.from_arcs(arcs).upper.tolist() == ENDS[1]
