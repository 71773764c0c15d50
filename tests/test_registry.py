import inspect
import sys

import pytest
from enumeration import random_program

import minregret
from minregret import InputError, algorithms, registry

PAIRS = [(name, kind) for kind in registry.KINDS for name in registry.algorithms(kind)]


@pytest.fixture
def add_module(tmp_path, monkeypatch):
    """As if the module were in `algorithms/`."""
    monkeypatch.setattr(registry, "FOLDER", tmp_path)
    monkeypatch.setattr(algorithms, "__path__", [*algorithms.__path__, str(tmp_path)])
    registry._added_entries.cache_clear()
    yield lambda text: (tmp_path / "my_own.py").write_text(text)
    sys.modules.pop("minregret.algorithms.my_own", None)
    registry._added_entries.cache_clear()


@pytest.mark.parametrize(("name", "kind"), PAIRS)
def test_a_function_takes_the_settings_that_are_declared_for_it(name, kind):
    declared = {each.name: each.default for each in registry.entry_of(name, kind).settings}
    assert (registry.load(name, kind).__kwdefaults__ or {}) == declared
    assert len(inspect.signature(registry.load(name, kind)).parameters) == 1 + len(declared)


def test_the_folder_holds_entry_points_only():
    assert sorted(registry.ALGORITHMS) == registry.algorithms() and not registry.added_modules()


def test_an_entry_point_may_be_imported_from_elsewhere(add_module):
    add_module("from scipy.linalg import solve\nfrom minregret.algorithms.ids import solve_program")
    assert "my-own" in set(registry.algorithms("program")) - set(registry.algorithms("tree"))
    assert registry.settings_of("my-own", "program") == ("ids_iterations",)
    problem = random_program(2, size=8)
    assert minregret.solve(problem, "my-own").regret == minregret.solve(problem, "ids").regret


def test_a_broken_module_stops_only_those_who_ask_for_it(add_module):
    add_module("import no_such_library")
    assert registry.algorithms() == sorted(registry.ALGORITHMS)
    with pytest.raises(InputError, match=r"my_own.py: cannot be imported: .*no_such_library"):
        minregret.solve(random_program(2, size=8), "my-own")


@pytest.mark.parametrize(
    ("algorithm", "settings", "message"),
    [
        ("sba", {"sba_gamma": True}, "sba_gamma must be a number"),
        ("sba", {"sba_beta": 0.2}, "sba_alpha must not be above sba_beta"),
        ("fo-lr", {"fo_lr_share": 0}, "fo_lr_share must be above 0"),
        ("fo-lr", {"tree_reductions": True}, "fo-lr has no setting 'tree_reductions'"),
        ("ids", {"ids_iterations": 1.5}, "ids_iterations must be a whole number"),
    ],
)
def test_a_bad_setting_is_refused_before_any_work(algorithm, settings, message, monkeypatch):
    monkeypatch.setattr("minregret.api.run_algorithm", None)
    with pytest.raises(InputError, match=message):
        minregret.solve(random_program(2, size=8), algorithm, **settings)
