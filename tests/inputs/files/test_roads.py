import pytest

import minregret

pytestmark = pytest.mark.filterwarnings("ignore:.*loop", "ignore:.*Cost is the time")


def answer(path, **options):
    result = minregret.solve(minregret.read(path, **options))
    return result.regret, ["".join(arc) for arc in result.solution]


def test_no_route_passes_through_a_zone(save, samples):
    # By node 3 it takes from 4 to 8, and by node 4 from 6 to 12.
    assert answer(save(samples["tntp"]), spread=1, target=5) == (2, ["13", "35"])


@pytest.mark.parametrize("start", ["", "<NUMBER OF LINKS> 6\n<END OF METADATA>\n~ "])
def test_the_flows_give_the_upper_times(save, samples, start):
    # By node 3 it takes from 4 to 11.5, and by node 4 from 6 to 8.
    flows = save(start + samples["flows"], "flow.tntp")
    assert answer(save(samples["tntp"]), intervals=flows, target=5) == (4, ["14", "45"])


def test_a_second_network_gives_the_upper_times(save, samples):
    slower = save(samples["tntp"].replace("\t2\t0.15", "\t3.5\t0.15"), "slower")
    assert answer(save(samples["tntp"]), intervals=slower, target=5) == (1, ["13", "35"])


def test_flows_that_are_cut_or_come_alone(save, samples, refused):
    flows = save(samples["flows"].removesuffix("4 5 7 4\n"), "flow.tntp")
    with pytest.raises(
        minregret.InputError, match="5 of 6 links, and none for the link '4' -> '5'"
    ):
        minregret.read(save(samples["tntp"]), intervals=flows, target=5)
    refused(samples["flows"], "tntp", None, "give the network", spread=1)


def test_a_table_changes_some_links(save, samples):
    table = save("tail,head,lower,upper\n1.0,3.0,9,15\n", "delays.csv")
    assert answer(save(samples["dimacs"]), intervals=table, target=3) == (1, ["12", "23"])


def test_a_two_way_road_is_one_edge_and_a_second_road_another(save, samples):
    options = {"spread": 0.5, "problem": "spanning-tree"}
    assert answer(save(samples["dimacs"]), **options) == (1, ["12", "23"])
    with pytest.warns(UserWarning, match="same nodes"):
        assert answer(save(samples["dimacs"].replace("a 2 1", "a 1 2")), **options)[0] == 3


def test_a_truncated_network(samples, refused):
    refused(samples["dimacs"].removesuffix("a 3 3 1\n"), None, 6, "announces 5 links", spread=1)


def network(header, *links):
    lines = "".join(f"{link} ;\n" for link in links)
    return f"<NUMBER OF LINKS> {len(links)}\n<END OF METADATA>\n{header}\n{lines}"


# Under the volume 200, each of these links from 1 to 2 takes 4 (1 + 0.5 (200 / 100)³) = 20.
NETWORKS = [
    network("", "1 2 100 9 4 0.5 3"),
    network("~ links from node to node, as they were in the spring", "1 2 100 9 4 0.5 3"),
    network(
        "~ Init node Term node Capacity Length (ft) Free Flow Time B Power", "1 2 100 9 4 0.5 3"
    ),
    network("~\tpower\tterm_node\tinit_node\tfftt(min)\tb\tcapacity", "3 2 1 4 0.5 100"),
    network("~ id from to free_flow_time length capacity alpha beta", "7 1 2 4 9 100 0.5 3"),
    network("~ capacity from to free_flow_time b power", "100.00 1 2 4 0.5 3"),
]
FLOWS = [
    "From To Volume Cost Speed\n1 2 200 25 55\n",
    "To\tFrom\tCost\tFlow\n2\t1\t20\t200\n",
    "Cost Volume To From\n20.25 200 2 1\n",
    "From To Volume\n1 2 200\n",
    "From To Volume Capacity Cost\n1 2 200 20\n",
    "<NUMBER OF LINKS> 1\n~ Tail Head : Volume : Cost ;\n1 2 : 200 : 21 ;\n",
]


@pytest.mark.filterwarnings("ignore:.*has a Cost")
@pytest.mark.parametrize("flows", FLOWS)
@pytest.mark.parametrize("links", NETWORKS)
def test_columns_follow_the_header_and_times_the_volume(save, links, flows):
    tree = minregret.read(save(links), intervals=save(flows, "flow.tntp"))
    assert (tree.label(0), tree.lower[0], tree.upper[0]) == (["1", "2"], 4, 20)


def test_without_a_formula_the_cost_is_the_time(save):
    links = network("~ from to length time", "1 2 9 4")
    with pytest.warns(UserWarning, match="Cost is the time"):
        assert minregret.read(save(links), intervals=save(FLOWS[0], "flow.tntp")).upper[0] == 25


def test_a_road_that_never_congests_keeps_its_time_beside_a_toll(save):
    links, flows = save(network("", "1 2 100 9 4 0 4")), save(FLOWS[0], "flow.tntp")
    with pytest.warns(UserWarning, match="has a Cost that is not the time"):
        assert minregret.read(links, intervals=flows).upper[0] == 4


def test_a_header_with_more_names_than_columns(refused):
    links = network("~ link no from to time capacity length", "7 1 2 4 100 9")
    refused(links, None, 3, "names 7 columns, and the links have 6", spread=1)


def test_a_header_without_the_time(refused):
    links = network("~ from to capacity length speed", "1 2 100 9 50")
    refused(links, None, 3, "no column free_flow_time", spread=1)


@pytest.mark.filterwarnings("ignore:.*infinite time", "ignore:.*spans only")
def test_nodes_behind_zones_and_closed_links_are_listed(save):
    links = network("<FIRST THRU NODE> 3", "1 3 9 9 1", "2 3 9 9 1", "3 4 9 9 inf", "4 5 9 9 1")
    assert sorted(minregret.read(save(links), spread=1).left_out) == ["2", "4", "5"]


@pytest.mark.filterwarnings("ignore:.*spans only")
def test_a_source_line_names_the_root(save, samples):
    path = save(samples["dimacs"].replace("a 1 2", "t title\nn 2\na 1 2"))
    for options, root in (({}, "2"), ({"root": 1}, "1")):
        tree = minregret.read(path, spread=1, **options)
        assert tree.nodes[tree.root] == root


@pytest.mark.filterwarnings("ignore:.*spans only")
def test_nodes_without_a_link_are_listed(save):
    dimacs = minregret.read(save("p sp 5 2\na 1 2 3\na 4 2 1\n"), spread=1)
    assert sorted(dimacs.left_out) == ["3", "4", "5"]
    for link, left_out in (("1 2 9 9 1", ("3",)), ("1 70 9 9 1", ())):
        tntp = minregret.read(save(network("<NUMBER OF NODES> 3", link)), spread=1)
        assert tntp.left_out == left_out


def test_flows_between_commas(save):
    with pytest.raises(minregret.InputError, match=r"line 2: .*white space between"):
        minregret.read(save(NETWORKS[0]), intervals=save("From,To,Volume\n1,2,200\n", "flow.csv"))
