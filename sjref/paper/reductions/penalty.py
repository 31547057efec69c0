"""`--reduction penalty`: minimise c·x + K·t subject to Ax + t·s ≥ b and t ≥ 0.

One more variable t buys every row some slack, at the price K. A large K gives the paper's condition Ac > 0.
It does not give a lower bound on the cost, so a run may end on a ray.
"""

from collections.abc import Mapping, Sequence

from sjref.exact.elimination import NOTHING
from sjref.exact.packed import PackedMatrix, sparse_vector, vector
from sjref.exact.rational import Q, power_of_two_below
from sjref.exact.vector import Vector
from sjref.model.events import Finish, Optimal, Purpose, Ray, Start
from sjref.model.form import PaperForm
from sjref.model.problem import Problem
from sjref.model.result import Result
from sjref.paper.reductions.system import (
    Ask,
    Certificate,
    Inequality,
    System,
    multipliers,
    result_of,
    system_of,
)

# The first K over the least one that is sure to give Ac > 0. Any value is correct; a large one saves runs.
HEADROOM = 2**20


def solve(problem: Problem, run: Ask) -> Result:
    system = system_of(problem)
    first = priced(system, first_price(system), [NOTHING] * len(system.names))
    return result_of(problem, system, decide(system, run, first))


def decide(system: System, run: Ask, start: Start[Q]) -> Certificate:
    """A first run that ends at an optimum with t = 0 is the usual case. Any other may only mean a small K."""
    first = run(start)
    if _is_optimal(first):
        return Certificate("optimal", first.x, multipliers(first))
    K, x, point = _t(start.form.c), list(start.x)[:-1], first
    if _t(point.x) > 0:
        point = run(least_t("feasibility", system, x))
        if _t(point.x) > 0:
            return Certificate("infeasible", weights=multipliers(point))
    if (ray := _improving_ray(first, system, run)) is not None:
        return Certificate("unbounded", point.x, ray=ray)
    # Now an optimum exists, and every K above the size of its multipliers finds it.
    last = first
    while not _is_optimal(last):
        K *= K
        last = run(priced(system, K, x))
    return Certificate("optimal", last.x, multipliers(last))


def _improving_ray(first: Finish[Q], system: System, run: Ask) -> Vector[Q] | None:
    """A d with Ad ≥ 0 and c·d < 0, if there is one."""
    if not isinstance(first.end, Ray):
        return None  # The multipliers of an optimum have Aᵀλ = c, whatever t is, and so rule a ray out.
    if _t(first.end.direction) == 0:
        return first.end.direction
    cone = [Inequality(row.name, row.terms, Q(0)) for row in system.rows]
    cone.append(Inequality("descent", {j: -a for j, a in system.cost.items()}, Q(1)))
    found = run(least_t("ray", System(cone, {}, system.names), [NOTHING] * len(system.names)))
    return found.x if _t(found.x) == 0 else None


def first_price(system: System) -> Q:
    return power_above(sum(map(abs, system.cost.values()), Q(1))) * HEADROOM


def weight_of(row: Inequality) -> Q:
    """s_m. With K above Σ|c_j|, any weight that is not below the row's entries gives Ac > 0."""
    return power_above(max(map(abs, row.terms.values()), default=Q(1)))


def relaxed(system: System) -> System:
    """Minimise t alone, which needs no K. It reaches 0 exactly if the system has a solution."""
    t = len(system.names)
    rows = [Inequality(row.name, {**row.terms, t: weight_of(row)}, row.bound) for row in system.rows]
    return System([*rows, Inequality("(t ≥ 0)", {t: Q(1)}, Q(0))], {t: Q(1)}, [*system.names, "(t)"])


def priced(system: System, K: Q, x: Sequence[Q]) -> Start[Q]:
    return _start("penalty", system, {**system.cost, len(x): K}, x)


def least_t(purpose: Purpose, system: System, x: Sequence[Q]) -> Start[Q]:
    floor = sparse_vector({len(system.rows): 1}, len(system.rows) + 1)
    return _start(purpose, system, {len(x): Q(1)}, x, floor)


def _start(
    purpose: Purpose, system: System, cost: Mapping[int, Q], x: Sequence[Q], floor: Vector[Q] | None = None
) -> Start[Q]:
    t, wider = len(x), relaxed(system)
    form = PaperForm(
        PackedMatrix((row.terms for row in wider.rows), t + 1),
        vector(row.bound for row in wider.rows),
        sparse_vector(cost, t + 1),
        tuple(row.name for row in wider.rows),
        tuple(wider.names),
    )
    # The least admissible t. Where x is feasible, that spares the slides down to t = 0.
    slack = form.A @ vector([*x, 0]) - form.b
    height = max((-slack[m] / wider.rows[m].terms[t] for m in slack.negatives()), default=NOTHING)
    return Start(form, vector([*x, height]), purpose, floor=floor)


def _is_optimal(finish: Finish[Q]) -> bool:
    return isinstance(finish.end, Optimal) and _t(finish.x) == 0


def _t(x: Vector[Q]) -> Q:
    return x[len(x) - 1]


def power_above(value: Q) -> Q:
    """The least power of two that is not below a positive value."""
    return 1 / power_of_two_below(1 / value)
