"""The paper's own stand-in for Chubanov's method (section 3.2): projections on random subsets of D."""

from functools import cached_property
from random import Random

from sjref.english import counted
from sjref.errors import Inconclusive
from sjref.exact.projector import Projector
from sjref.exact.rational import Q
from sjref.model.answers import No, Yes
from sjref.model.form import Point
from sjref.paper.oracles.base import Oracle, made_strict, rounded

BUDGET = 10_000


class Sampled(Oracle):
    """Unlike the paper's, its direction is strict, it can say no, and it gives up after BUDGET samples."""

    may_give_up = True

    @cached_property
    def _random(self) -> Random:
        return Random(self.seed)

    def __call__(self, here: Point[Q]) -> Yes[Q] | No[Q]:
        A, c, D = here.form.A, here.form.c, here.D
        project, rows = Projector(A, c), sorted(D)
        for _ in range(BUDGET):
            self.tick()
            self.work["samples"] += 1
            u = project(self._random.sample(rows, self._random.randint(0, len(rows))))
            if u.direction.is_zero():
                if not u.multipliers.negatives():
                    return No(u.multipliers, u.scale)
            elif not (A @ u.direction).negatives() & D:
                return rounded(here, made_strict(here, u.direction, c))
        raise Inconclusive(
            f"the sampled oracle found no answer in {BUDGET:,} samples of {counted(len(D), 'tight row')}"
        )
