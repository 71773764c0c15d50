from types import SimpleNamespace

import pytest
from pyscipopt import SCIP_EVENTTYPE, SCIP_STAGE

from minregret.solvers.scip_callbacks import Guard, Watcher


@pytest.mark.parametrize(("status", "passed_on"), [("unknown", [10.0]), ("timelimit", [])])
def test_a_bound_that_scip_announces_after_its_limit_is_ignored(status, passed_on):
    """Only a clock can stop SCIP inside a node, so a stand-in plays its part."""
    model = SimpleNamespace(
        getStage=lambda: SCIP_STAGE.SOLVING, getStatus=lambda: status, getDualbound=lambda: 10.0
    )

    class Listening(Watcher):
        pass

    Listening.model, bounds = model, []
    watcher = Listening(Guard(model), read=None)
    watcher.on_bound = bounds.append
    watcher.eventexec(SimpleNamespace(getType=lambda: SCIP_EVENTTYPE.DUALBOUNDIMPROVED))
    assert bounds == passed_on
