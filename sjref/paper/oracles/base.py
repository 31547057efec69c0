"""What every oracle is, and the last steps that most of them share."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable

from sjref.exact.packed import PackedVector, vector
from sjref.exact.rational import Q, power_of_two_below
from sjref.exact.vector import Vector
from sjref.model.answers import No, Yes
from sjref.model.form import PaperForm, Point
from sjref.paper.feasibility.cone_projection import ConeProjector


class Oracle(ABC):
    """Answers step 5: is there a v with A_D·v ≥ 1 and −c·v ≥ 1?

    A long search calls `tick` now and then, which raises once the solve has to stop.
    `work` counts the effort of all calls so far.
    """

    # Whether it answers on any rows. Otherwise it relies on Ac > 0.
    general = False
    may_give_up = False

    def __init__(self, seed: int = 0, tick: Callable[[], None] = lambda: None) -> None:
        self.seed, self.tick = seed, tick
        self.work: Counter[str] = Counter()
        self._cone: tuple[PaperForm[Q], ConeProjector] | None = None

    @abstractmethod
    def __call__(self, here: Point[Q]) -> Yes[Q] | No[Q]: ...

    def cone(self, form: PaperForm[Q]) -> ConeProjector:
        """One projector for a whole run. Steps 3 and 5 share it, since each goes on from the other's rows."""
        if self._cone is None or self._cone[0] is not form:
            self._cone = form, ConeProjector(form.A, form.c, self._projected)
        return self._cone[1]

    def _projected(self) -> None:
        self.work["projections"] += 1
        self.tick()


def is_strict(here: Point[Q], v: Vector[Q]) -> bool:
    """Whether A_D·v > 0 and c·v < 0."""
    return here.form.c @ v < 0 and (here.form.A @ v).positives() >= here.D


def made_strict(here: Point[Q], weak: Vector[Q], inward: Vector[Q]) -> Vector[Q]:
    """From A_D·weak ≥ 0 and A_D·inward > 0, a strict direction that keeps half of weak's descent."""
    descent, rise = -(here.form.c @ weak), here.form.c @ inward
    return weak + inward * (power_of_two_below(descent / rise / 2) if rise > 0 else Q(1))


def rounded(here: Point[Q], v: Vector[Q]) -> Yes[Q]:
    """A strict v cut to few bits and scaled to meet step 5. Unrounded, each jump would lengthen x's numbers."""
    exact = vector(v).top
    length, bits = max(a.bit_length() for a in exact), 2
    short = PackedVector(exact)
    while (cut := length - bits) > 0:
        candidate = PackedVector([((a >> (cut - 1)) + 1) >> 1 for a in exact])
        if is_strict(here, candidate):
            short = candidate
            break
        bits *= 2
    return scaled(here, short)


def scaled(here: Point[Q], v: Vector[Q]) -> Yes[Q]:
    """A strict v times the least power of two that makes it meet step 5."""
    rate, least = vector(here.form.A @ v), -(here.form.c @ v)
    if here.D:
        least = min(least, rate[min(here.D, key=rate.top.__getitem__)])
    return Yes(v / power_of_two_below(least))
