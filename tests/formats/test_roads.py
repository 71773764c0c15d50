import pytest

import minregret

pytestmark = pytest.mark.filterwarnings("ignore:.*loop")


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
