"""The oracle for large programs: the steepest edge, as in the simplex method, tilted into the interior."""

from sjref.exact.integers import ZERO, Terms, spelt_out
from sjref.exact.packed import PackedMatrix, PackedVector
from sjref.exact.rational import Q
from sjref.exact.vector import Indices
from sjref.model.answers import No, Yes
from sjref.model.form import Point
from sjref.paper.oracles.base import Oracle, made_strict, scaled


class Pivot(Oracle):
    """After its jump, one slide drops on the edge and the next follows it, so a run follows a simplex path.

    At a degenerate point it changes the basis of D, without moving, until an edge is open or none falls.
    """

    def __call__(self, here: Point[Q]) -> Yes[Q] | No[Q]:
        projector, D = self.cone(here.form).on_kernel, here.D
        self._projected()
        if (known := projector.known(D)) is not None:
            return No(known, Q(1))
        edges, seen, has_cycled = projector.edges, set(), False
        edges.hold(D)
        while slopes := edges.downhill():
            self.work["edges"] += 1
            m = min(slopes) if has_cycled else max(slopes, key=lambda m: (slopes[m], m))
            edge = edges.leaving(m)
            if not (blocking := _blocking(projector.A, edge, D.difference(edges.held))):
                v = PackedVector(spelt_out(edge, len(here.x)))
                return scaled(here, made_strict(here, v, here.form.c))
            # Once a basis recurs, Bland's rule of the least numbers takes over, and it cannot cycle.
            edges.swap(m, min(blocking) if has_cycled else min(blocking, key=lambda i: (blocking[i], i)))
            basis = hash(frozenset(edges.held))
            has_cycled = has_cycled or basis in seen
            seen.add(basis)
            self.tick()
        p = projector(D)
        return No(p.multipliers, p.scale)


def _blocking(A: PackedMatrix, edge: Terms, rows: Indices) -> dict[int, Q]:
    """Those of the rows that fall along the edge, each with its rate against the size of its entries."""
    touched = rows & set[int]().union(*(A.by_column[j] for j in edge))
    rates = ((m, sum([a * edge[j] for j, a in A.integers[m].items() if j in edge], ZERO)) for m in touched)
    return {m: Q(rate, max(map(abs, A.integers[m].values()))) for m, rate in rates if rate < 0}
