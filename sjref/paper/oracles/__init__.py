"""Step 5 of Algorithm 1: one file for each way to answer it."""

from sjref.paper.oracles.base import Oracle
from sjref.paper.oracles.by_chubanov import Chubanov, ChubanovLifted
from sjref.paper.oracles.edge import Edge
from sjref.paper.oracles.pivot import Pivot
from sjref.paper.oracles.sampled import Sampled
from sjref.paper.oracles.steepest import Steepest

ORACLES: dict[str, type[Oracle]] = {
    "steepest": Steepest,
    "chubanov": Chubanov,
    "chubanov-lifted": ChubanovLifted,
    "sampled": Sampled,
    "edge": Edge,
    "pivot": Pivot,
}
