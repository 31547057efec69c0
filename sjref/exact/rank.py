"""The exact rank of an integer matrix, in time and memory that follow its nonzeros where it is sparse."""

from collections.abc import Sequence

from flint import nmod_mat

from sjref.exact.elimination import Elimination
from sjref.exact.integers import Terms, dense, is_sparse
from sjref.exact.rational import Q

PRIME = 2**61 - 1


def rank_of(rows: Sequence[Terms]) -> int:
    # A row with one new column settles that column. Bounds on variables thus settle most without arithmetic.
    settled: set[int] = set()
    for row in sorted(rows, key=len):
        if len(new := [j for j in row if j not in settled]) == 1:
            settled.update(new)
    place = {j: k for k, j in enumerate(set[int]().union(*rows) - settled)}
    cut = ({place[j]: a for j, a in row.items() if j in place} for row in (rows if place else ()))
    return len(settled) + _by_elimination([row for row in cut if row], len(place))


def _by_elimination(rows: Sequence[Terms], width: int) -> int:
    if is_sparse(rows, width):
        elimination = Elimination({m: {j: Q(a) for j, a in row.items()} for m, row in enumerate(rows)}, {})
        return sum(1 for _ in elimination.solve(range(len(rows))))
    # A rank modulo a prime is never too large, so a full one is exact.
    matrix, full = dense(rows, width), min(len(rows), width)
    return full if nmod_mat(matrix, PRIME).rank() == full else matrix.rank()
