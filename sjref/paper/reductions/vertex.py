"""The penalty reduction from a vertex, which a basis of the rows names. Any basis is correct; a good one is quick.

Where the vertex breaks rows, t would lift every row at once, and each move would then change every variable. So
a first run has one more variable, which lifts just those rows while t stays 0. If that run does not end at an
optimum that has no use for either, the penalty reduction goes on from where it ended.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from sjref.exact.elimination import NOTHING, Elimination, dot
from sjref.exact.packed import sparse_vector
from sjref.exact.rational import Q
from sjref.exact.vector import Indices, Vector
from sjref.model.events import Optimal, Start
from sjref.model.form import PaperForm
from sjref.paper.reductions import penalty
from sjref.paper.reductions.system import COST, Ask, Certificate, Inequality, System, multipliers

# Tells the projector of a run which rows to hold first, and their multipliers if they show the start optimal.
Suggest: TypeAlias = Callable[[PaperForm[Q], Indices, Vector[Q] | None], None]


@dataclass(frozen=True)
class Vertex:
    """Independent rows, a point where they are tight, and their multipliers if those add up to c and are ≥ 0."""

    rows: Indices
    x: Sequence[Q]
    weights: Mapping[int, Q] | None


def vertex_of(system: System, basis: Iterable[int]) -> Vertex:
    """Rows that depend on the others are left out, and variables that the rows leave free are 0."""
    rows = {m: system.rows[m] for m in sorted(basis)}
    work = Elimination(
        {m: row.terms for m, row in rows.items()} | {COST: system.cost},
        {m: row.bound for m, row in rows.items()},
    )
    steps = list(work.solve(rows))
    x: dict[int, Q] = {}
    y = {COST: Q(-1)}
    for step in reversed(steps):
        step.restore(x)
        step.reweigh(y)
    # An equality's negative multiplier is a positive one on its other side.
    side = {step.m: step.m + rows[step.m].twin * (y[step.m] < 0) for step in steps}
    weights = {other: y[m] if other == m else -y[m] for m, other in side.items()}
    is_dual = not work.rows[COST] and all(weight >= 0 for weight in weights.values())
    point = [x.get(j, NOTHING) for j in range(len(system.names))]
    return Vertex(frozenset(weights), point, weights if is_dual else None)


def corner(system: System) -> list[int]:
    """A bound on each variable that has one: the lower, unless the upper is cheaper and harms no other row."""
    bounds: defaultdict[int, dict[bool, int]] = defaultdict(dict)
    harmful = set()
    for m, row in enumerate(system.rows):
        for j, a in row.terms.items():
            if len(row.terms) == 1:
                bounds[j][a > 0] = m
            elif a < 0:
                harmful.add(j)
    below = {j: j in harmful or system.cost.get(j, NOTHING) >= 0 for j in bounds}
    return [sides.get(below[j], max(sides.values())) for j, sides in bounds.items()]


def decide_from(system: System, basis: Iterable[int], run: Ask, suggest: Suggest) -> Certificate:
    vertex, M, n = vertex_of(system, basis), len(system.rows), len(system.names)
    x = dict(enumerate(vertex.x))
    broken = {m: gap for m, row in enumerate(system.rows) if (gap := row.bound - dot(row.terms, x)) > 0}
    used = sum(
        [penalty.weight_of(system.rows[m]) * a for m, a in (vertex.weights or {}).items() if a], NOTHING
    )
    K = max(penalty.first_price(system), penalty.power_above(used + 1))
    if not broken:
        first = penalty.priced(system, K, vertex.x)
        weights = None if vertex.weights is None else sparse_vector({**vertex.weights, M: K - used}, M + 1)
        suggest(first.form, vertex.rows | {M}, weights)
        return penalty.decide(system, run, first)

    first = _with_gap(system, vertex.x, broken, K)
    suggest(first.form, vertex.rows | {M + 1}, None)
    end = run(first)
    if not end.x.zeros() >= {n, n + 1}:
        return _after_probe(system, penalty.least_t("probe", system, list(end.x)[:n]), run)
    if isinstance(end.end, Optimal):
        return Certificate("optimal", end.x, end.end.multipliers)
    return _from_point(system, end.x, run)


def decide_from_least_t(system: System, basis: Iterable[int], run: Ask, suggest: Suggest) -> Certificate:
    """For a system that is thought infeasible. The basis is one of `penalty.relaxed(system)`."""
    vertex = vertex_of(penalty.relaxed(system), basis)
    probe = penalty.least_t("probe", system, vertex.x[:-1])
    weights = None if vertex.weights is None else sparse_vector(vertex.weights, len(system.rows) + 1)
    suggest(probe.form, vertex.rows, weights)
    return _after_probe(system, probe, run)


def _with_gap(system: System, x: Sequence[Q], broken: Mapping[int, Q], K: Q) -> Start[Q]:
    """The new variable starts where it closes all the gaps at once. No row needs more of it than of t."""
    n = len(system.names)
    height = penalty.power_above(max(gap / penalty.weight_of(system.rows[m]) for m, gap in broken.items()))
    rows = list(system.rows)
    for m, gap in broken.items():
        rows[m] = replace(rows[m], terms={**rows[m].terms, n: gap / height})
    rows.append(Inequality("(gap ≥ 0)", {n: Q(1)}, Q(0)))
    wider = System(rows, {**system.cost, n: K}, [*system.names, "(gap)"])
    start = penalty.priced(wider, penalty.first_price(wider) * penalty.HEADROOM, [*x, height])
    return replace(start, purpose="vertex")


def _after_probe(system: System, probe: Start[Q], run: Ask) -> Certificate:
    end = run(probe)
    if end.x[len(system.names)] > 0:
        return Certificate("infeasible", weights=multipliers(end))
    return _from_point(system, end.x, run)


def _from_point(system: System, x: Vector[Q], run: Ask) -> Certificate:
    first = penalty.priced(system, penalty.first_price(system), list(x)[: len(system.names)])
    return penalty.decide(system, run, first)
