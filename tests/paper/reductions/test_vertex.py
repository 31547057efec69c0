"""Any set of rows is a correct basis to start from: Algorithm 1 repairs what is wrong with it."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sjref
from sjref.audit.cases.general import general_problems
from sjref.paper.reductions import vertex
from sjref.paper.reductions.system import result_of, system_of
from sjref.pipeline.driver import Driver
from sjref.pipeline.options import Options
from sjref.problems.readers.arrays import linprog_problem


@pytest.mark.parametrize("decide", [vertex.decide_from, vertex.decide_from_least_t])
@settings(max_examples=150)
@given(problem=general_problems(), data=st.data())
def test_any_basis_gives_the_answer(decide, problem, data):
    system, driver = system_of(problem), Driver(Options(oracle="pivot"))
    basis = [m for m in range(len(system.rows)) if data.draw(st.booleans())]
    result = result_of(problem, system, decide(system, basis, driver, driver.suggest))
    sjref.verify(problem, result)


def test_a_vertex_has_multipliers_only_if_none_is_negative():
    system = system_of(linprog_problem([-3, -2], [[1, 1], [1, 0]], [4, 3]))
    best, other = vertex.vertex_of(system, [0, 1]), vertex.vertex_of(system, [1, 3])
    assert (best.x, best.weights) == ([3, 1], {0: 2, 1: 1})
    assert (other.x, other.weights) == ([3, 0], None)


def test_suggested_multipliers_are_judged_like_any(monkeypatch):
    honest = vertex.vertex_of
    monkeypatch.setattr(
        vertex, "vertex_of", lambda *given: vertex.replace(honest(*given), weights=dict.fromkeys(given[1], 1))
    )
    with pytest.raises(sjref.ContractViolation, match="the multipliers do not add up"):
        sjref.linprog([-3, -2], [[1, 1], [1, 0]], [4, 3])
