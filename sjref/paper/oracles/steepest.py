"""The default oracle on the paper's form: the steepest admissible descent, tilted into the interior."""

from sjref.exact.packed import spread
from sjref.exact.rational import Q
from sjref.model.answers import No, Yes
from sjref.model.form import Point
from sjref.paper.feasibility.cone_projection import least_norm
from sjref.paper.oracles.base import Oracle, made_strict, rounded, scaled


class Steepest(Oracle):
    """Projects −c on the cone A_D·v ≥ 0. That gives zero exactly at an optimum, with its certificate."""

    general = True

    def __call__(self, here: Point[Q]) -> Yes[Q] | No[Q]:
        A, c, D = here.form.A, here.form.c, here.D
        p = self.cone(here.form)(D)
        if p.direction.is_zero():
            return No(p.multipliers, p.scale)
        if (A @ c).positives() >= D:
            # Not rounded: the next slide, along −c, then undoes the tilt and meets all of p's rows at once.
            return scaled(here, made_strict(here, p.direction, c))
        # Only Ac > 0 makes c point inward. Questions without it come from section 3, or from waiving it.
        rows = sorted(D)
        inward, weights = least_norm(A.take(rows), self._projected)
        if inward.is_zero():
            return No(spread(weights, rows, len(A)), Q(0))
        return rounded(here, made_strict(here, p.direction, inward))
