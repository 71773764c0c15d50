"""Graphs that would lose a place, or hold one place or one road twice."""

import networkx as nx
import pandas as pd
import pytest

import minregret
from minregret import InputError, from_arcs
from minregret.inputs.files.instance import Instance, read_instance, write_instance

COLUMNS = ["tail", "head", "lower", "upper"]
# No arc enters d. As two-way roads, d is from 2 to 4 away by b, and from 3 to 7 by c.
ROADS = [("a", "b", 1, 2), ("d", "b", 1, 2), ("a", "c", 2, 5), ("d", "c", 1, 2)]


@pytest.fixture(params=["list", "frame", "graph", "file"])
def build(request, save):
    def call(rows, **options):
        frame = pd.DataFrame(rows, columns=COLUMNS)
        if request.param == "file":
            return minregret.read(save(frame.to_csv(index=False)), **options)
        graph = nx.from_pandas_edgelist(frame, "tail", "head", True, nx.MultiDiGraph)
        return from_arcs({"list": rows, "frame": frame, "graph": graph}[request.param], **options)

    return call


def test_a_place_out_of_reach_is_refused(build):
    with pytest.raises(InputError, match=r"'d' cannot be reached .*--undirected.*--reachable"):
        build(ROADS)
    with pytest.warns(UserWarning, match="'d' cannot be reached"):
        build(ROADS, target="c")


def test_reachable_lists_what_is_left_out(build):
    result = minregret.solve(build(ROADS, reachable=True))
    assert (result.solution, result.left_out) == ([["a", "b"], ["a", "c"]], ["d"])


def test_undirected_gives_each_road_two_arcs(build):
    path = minregret.solve(build(ROADS, undirected=True, target="d"))
    assert (path.regret, sorted(path.solution)) == (1, [["a", "b"], ["b", "d"]])
    both_ways = ROADS + [(head, tail, *ends) for tail, head, *ends in ROADS]
    regret = minregret.solve(from_arcs(both_ways)).regret
    assert minregret.solve(build(ROADS, undirected=True)).regret == regret
    with pytest.warns(UserWarning, match="way back"):
        assert build(both_ways, undirected=True).size == 8


def test_both_directions_are_one_edge_of_a_spanning_tree(build):
    with pytest.warns(UserWarning, match="way back"):
        problem = build([("a", "b", 1, 9), ("b", "a", 1, 9)], problem="spanning-tree")
    assert minregret.solve(problem).regret == 0


def test_a_spanning_tree_of_one_part(build):
    rows, options = [("a", "b", 1, 2), ("c", "d", 1, 2)], {"problem": "spanning-tree"}
    with pytest.raises(InputError, match="'c' cannot be reached"):
        build(rows, **options)
    assert build(rows, root="d", reachable=True, **options).left_out == ("a", "b")


@pytest.mark.parametrize(
    "spelling",
    [
        *("süd tor", "SÜD TOR", "Süd  Tor", "SüdTor", "Süd\u200b Tor", "Süd\u2009Tor"),
        *("Süd-Tor", "Süd_Tor", "Sud Tor", "Süd Tor.", "SÃ¼d Tor"),
    ],
)
def test_two_spellings_are_refused(build, spelling):
    rows = [("a", "Süd Tor", 1, 2), ("a", spelling, 1, 2)]
    with pytest.raises(InputError, match=r"looks like 'Süd Tor'.*--exact-names"):
        build(rows)
    assert build(rows, exact_names=True).order == 3


def test_a_letter_with_a_stroke_counts_as_accented():
    with pytest.raises(InputError, match="'Lodz' looks like 'Łódź'"):
        from_arcs([("a", "Łódź", 1, 2), ("a", "Lodz", 1, 2)])


def test_names_that_only_resemble_each_other():
    names = ["1 12", "11 2", "1", "-1", "01", "1.0", "10", "v", "v'", "v+", "v-", "Май", "Маи"]
    assert from_arcs([("root", name, 1, 2) for name in names]).order == len(names) + 1


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_a_node_without_an_edge(kind):
    graph = kind([("a", "b", {"lower": 1, "upper": 2})])
    graph.add_node("island")
    with pytest.raises(InputError, match="'island' cannot be reached"):
        from_arcs(graph)
    assert from_arcs(graph, reachable=True).left_out == ("island",)


def test_two_nodes_of_a_graph_with_one_name():
    with pytest.raises(InputError, match="two nodes of the graph have the name '1'"):
        from_arcs(nx.DiGraph([(0, 1), ("1", 2)]))


def test_a_row_that_was_pasted_twice(save, refused):
    refused("tail,head,lower,upper\na,b,1,2\na,b,1,2\n", "arcs", 3, "repeats line 2")
    with pytest.warns(UserWarning, match="further choice"):
        assert minregret.read(save("tail,head,lower,upper,road\na,b,1,2,A\na,b,1,2,B\n")).size == 2


def test_an_instance_keeps_what_is_left_out_beside_its_checksum(tmp_path):
    tree = from_arcs(ROADS, reachable=True)
    write_instance(tmp_path / "tree.json", Instance(tree))
    stored = read_instance(tmp_path / "tree.json")
    assert stored.problem.left_out == ("d",)
    earlier = type(tree).from_plain(tree.plain() | {"left_out": ()}, tree.uncertainty)
    assert "left_out" not in earlier.plain() and Instance(earlier).checksum == stored.checksum
