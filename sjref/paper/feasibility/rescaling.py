"""Projection and rescaling, on a subspace L and on its orthogonal complement. Every decision is exact.

Exactly one of two things exists (Stiemke): a positive vector in L, or a nonzero nonnegative one in L's
complement. A search keeps this invariant: each nonnegative x of its subspace that lies in the unit cube has
x[j] ≤ 2^−depth[j]. A cut deepens some coordinates, and rescaling stretches them back to the unit cube.

spec/lean/SlideJump/Model/Chubanov.lean is the model of this file.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, localcontext

from flint import fmpq_mat, fmpz

from sjref.english import counted
from sjref.errors import InternalError
from sjref.exact.integers import ZERO
from sjref.exact.packed import PackedVector
from sjref.paper.feasibility.basic_procedure import basic_procedure
from sjref.paper.feasibility.subspace import DOUBLE, Subspace, Tick

FIRST_LIMIT = 32
MOST_BITS = 8 * DOUBLE


@dataclass(frozen=True)
class Found:
    """A positive vector of L if `positive`, else a nonzero nonnegative vector of its complement."""

    positive: bool
    vector: PackedVector


def round_bound(n: int, H: int) -> int:
    """The most rounds that n coordinates can need: n(H + 1) on L, and four times that on its complement."""
    return 5 * n * (H + 1)


def cut(normal: Sequence[fmpz], limit: int) -> list[int]:
    """How many times each coordinate's bound can be halved, up to `limit`.

    If normal·x = 0 and 0 ≤ x ≤ 1, then normal[j]·x[j] is at most the sum of the negative entries' sizes.
    """
    negative = -sum((a for a in normal if a < 0), ZERO)
    if not negative:
        return [limit if a else 0 for a in normal]
    return [min((a // negative).bit_length() - 1, limit) if a >= negative else 0 for a in normal]


class Search:
    """One run. In each elementary vector of L or its complement, nonzero entries differ by at most 2^H."""

    def __init__(self, H: int, tick: Tick, bits: int = DOUBLE) -> None:
        self.H, self.tick, self.bits = H, tick, bits
        self.rounds = self.iterations = 0

    def decide(self, L: Subspace) -> Found:
        """Share the work evenly between the two searches, until one of them succeeds."""
        bound = round_bound(len(L.coordinates), self.H)
        L.balance(self.tick)
        spent = {self._full_support(L.copy()): 0, self._maximum_support(L): 0}
        while spent and self.rounds < bound:
            side, before = min(spent, key=spent.__getitem__), self.iterations
            try:
                found = next(side)
            except StopIteration:
                del spent[side]
                continue
            if found is not None:
                return found
            spent[side] += self.iterations - before
        raise InternalError(
            f"Chubanov's method found no answer within its bound of {counted(bound, 'round')}"
        )

    def _full_support(self, L: Subspace) -> Iterator[Found | None]:
        """Seek a positive vector in L, yielding after each round. There is none if a depth passes H."""
        deepest = L.scale + self.H
        while (L.scale <= deepest).all():
            positive, scaled = self._round(L)
            if positive or min(scaled) >= 0:
                yield Found(positive, L.unscaled(scaled, normal=not positive))
            L.scale[L.coordinates] += cut(scaled, self.H + 1)
            yield None

    def _maximum_support(self, L: Subspace) -> Iterator[Found | None]:
        """Seek a nonzero nonnegative vector in the complement, dropping the coordinates that sink too deep.

        A limit of H drops only coordinates that vanish in every such vector. Smaller limits are tried first.
        """
        for limit in _doubling(FIRST_LIMIT, self.H):
            K = L.complement()
            start = K.scale.copy()
            # A vector that touches the top of the unit cube needs a coordinate of depth 0.
            while (K.scale == start)[K.coordinates].any():
                positive, scaled = self._round(K)
                if positive:
                    yield Found(False, K.unscaled(scaled))
                K.scale[K.coordinates] += cut(scaled, limit + 1)
                for j in K.coordinates:
                    if K.scale[j] - start[j] > limit:
                        self.tick()
                        K.drop(j)
                yield None

    def _round(self, space: Subspace) -> tuple[bool, list[fmpz]]:
        """True and a positive vector of the scaled subspace, or False and a normal to it that cuts."""
        self.rounds += 1
        space.balance(self.tick)
        for bits in _doubling(self.bits, MOST_BITS):
            with localcontext(Context(prec=bits // 3, Emin=MIN_EMIN, Emax=MAX_EMAX)):
                proposal = basic_procedure(space.approximate(bits), bits, self.tick)
                self.iterations += proposal.iterations
                if proposal.positive:
                    for few in _doubling(1, bits):  # The fewer bits, the shorter the answer.
                        point = space.vector_near(proposal.vector / proposal.vector.max(), few)
                        if min(point) > 0:
                            return True, point
                else:
                    normal = space.normal_near(proposal.vector, bits)
                    if any(cut(normal, 1)):
                        return False, normal
        return self._exact_perceptron(space)

    def _exact_perceptron(self, space: Subspace) -> tuple[bool, list[fmpz]]:
        """The last resort, so that a round ends whatever the floats do: within n(2n + 1)² + 1 steps."""
        P, u = space.projector(), fmpq_mat(len(space.coordinates), 1)
        while True:
            self.tick()
            self.iterations += 1
            p = P * u
            point, normal = (v.numer_denom()[0].entries() for v in (p, u - p))
            if min(point) > 0:
                return True, point
            if any(cut(normal, 1)):
                return False, normal
            u[point.index(min(point)), 0] += 1


def _doubling(first: int, last: int) -> Iterator[int]:
    while first < last:
        yield first
        first *= 2
    yield last
