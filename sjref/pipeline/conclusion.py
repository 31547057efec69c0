"""What finished runs show about the problem that they came from.

A trace does not hold the user's problem, so this is how its result line is checked. Released traces rely on
these rules: a reduction that asks its questions differently needs new names for its purposes.
"""

import re
from collections.abc import Sequence
from typing import Literal, TypeAlias

from sjref.errors import Rejected
from sjref.exact.packed import matrix, sparse_vector
from sjref.exact.rational import Q
from sjref.exact.vector import Vector
from sjref.model.events import Finish, Halted, Optimal, Purpose, Ray, Start
from sjref.model.form import PaperForm
from sjref.model.result import Status

Fact: TypeAlias = Literal["optimal", "no optimum", "feasible", "infeasible", "ray", "no ray"]

# For the runs that decide a system by minimising their last coordinate: what 0 shows, and what more shows.
_DECIDES: dict[Purpose, tuple[Fact, Fact]] = {
    "probe": ("feasible", "infeasible"),
    "feasibility": ("feasible", "infeasible"),
    "ray": ("ray", "no ray"),
    "primal-dual": ("optimal", "no optimum"),
    "primal": ("feasible", "infeasible"),
    "dual": ("no ray", "ray"),
}
_ORDER = re.compile(
    "(vertex )?(probe )?(penalty (feasibility )?(ray )?(penalty )*)?|primal-dual (primal (dual )?)?|feasibility "
)
_NEEDS: dict[Status, set[Fact]] = {
    "optimal": {"optimal"},
    "infeasible": {"infeasible"},
    "unbounded": {"feasible", "ray"},
}


def conclusion(runs: Sequence[tuple[Start[Q], Finish[Q]]]) -> Status | None:
    """The one status that the runs show, if there is one. Raise Rejected if no reduction would make them."""
    purposes = [start.purpose for start, _ in runs]
    if (len(runs) > 1 or _DECIDES.keys() & purposes) and not _ORDER.fullmatch(" ".join([*purposes, ""])):
        raise Rejected(f"no reduction makes runs with the purposes {purposes}")
    # A `vertex` run has rows of its own. It shows an optimum or nothing, so no other run's fact joins with it.
    first = next((k for k, purpose in enumerate(purposes, 1) if purpose in ("probe", "penalty")), len(runs))
    for number, (start, _) in enumerate(runs, 1):
        if start.purpose in _DECIDES and not _minimises_last(start):
            raise Rejected(f"run {number} ({start.purpose}) does not minimise a last coordinate that is ≥ 0")
        if number > first and not _same_rows(runs[first - 1][0].form, start):
            raise Rejected(f"run {number} ({start.purpose}) does not have the rows of run {first}")
        if start.purpose in ("primal", "dual") and not _is_half(runs[0][0].form, start):
            raise Rejected(f"run {number} ({start.purpose}) does not have its half of the rows of run 1")
    # A `ray` run has bounds and a row of its own, so its point counts only if it is a ray of the penalty form.
    facts = {
        fact
        for start, finish in runs
        if start.purpose != "ray" or _is_ray(runs[purposes.index("penalty")][0].form, finish.x)
        for fact in _facts(start, finish)
    }
    shown = [status for status, needed in _NEEDS.items() if needed <= facts]
    return shown[0] if len(shown) == 1 else None


def _facts(start: Start[Q], finish: Finish[Q]) -> list[Fact]:
    end = finish.end
    if isinstance(end, Halted):
        return []
    if start.purpose in _DECIDES:
        at_zero, above_zero = _DECIDES[start.purpose]
        return [at_zero if _ends_in_zero(finish.x) else above_zero] if isinstance(end, Optimal) else []
    if start.purpose == "vertex":
        added = {len(finish.x) - 2, len(finish.x) - 1}
        return ["optimal"] if isinstance(end, Optimal) and added <= finish.x.zeros() else []
    # In the penalty form, only a point or a ray with t = 0 is one of the user's problem.
    holds = _ends_in_zero if start.purpose == "penalty" and _has_t(start.form) else lambda _: True
    if isinstance(end, Ray):
        shown: dict[Fact, Vector[Q]] = {"feasible": finish.x, "ray": end.direction}
        return [fact for fact, v in shown.items() if holds(v)]
    return ["optimal"] if holds(finish.x) else []


def _is_ray(form: PaperForm[Q], d: Vector[Q]) -> bool:
    return form.c @ d < 0 and not (form.A @ d).negatives()


def _has_t(form: PaperForm[Q]) -> bool:
    """Whether some row says that the last coordinate is not negative."""
    return any(form.A.terms(m).keys() == {len(form.c) - 1} for m in form.b.zeros())


def _minimises_last(start: Start[Q]) -> bool:
    """The contracts have checked the floor, so the cost is never negative."""
    c = start.form.c
    return (
        len(c) > 0
        and c == sparse_vector({len(c) - 1: 1}, len(c))
        and (start.floor is not None or _has_t(start.form))
    )


def _same_rows(first: PaperForm[Q], later: Start[Q]) -> bool:
    """Up to scale. A `ray` run has other bounds, and one more row before the last, which is t ≥ 0."""

    def rows(form: PaperForm[Q]) -> list[object]:
        A = matrix(form.A, len(form.c))
        bounds = [
            None if later.purpose == "ray" else b / size for b, size in zip(form.b, A.sizes, strict=True)
        ]
        return [(A.width, A.integers[m], bounds[m]) for m in range(len(A))]

    theirs = rows(later.form)
    return rows(first) == (theirs[:-2] + theirs[-1:] if later.purpose == "ray" else theirs)


def _is_half(both: PaperForm[Q], half: Start[Q]) -> bool:
    """With n unknowns, the primal-dual system has n primal rows, n dual rows and two more, before the guards."""

    def rows(form: PaperForm[Q], chosen: Sequence[int]) -> list[object]:
        terms = [form.A.terms(m) for m in chosen]
        used = {j: k for k, j in enumerate(sorted({j for row in terms for j in row}))}
        return [
            ({used[j]: a for j, a in row.items()}, form.b[m]) for m, row in zip(chosen, terms, strict=True)
        ]

    n, M = len(both.c) - 3, len(both.b)
    own = [*(range(n) if half.purpose == "primal" else range(n, 2 * n)), *range(M - 4, M)]
    return 2 * n + 6 == M and rows(both, own) == rows(half.form, range(len(half.form.b)))


def _ends_in_zero(v: Vector[Q]) -> bool:
    return len(v) - 1 in v.zeros()
