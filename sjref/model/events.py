"""What a run of Algorithm 1 yields: a start, moves, and an end. Each carries its own witness."""

from dataclasses import dataclass
from typing import Generic, Literal, TypeAlias

from sjref.exact.projection import Projection
from sjref.exact.scalar import S
from sjref.exact.vector import Vector
from sjref.model.answers import Depth, Sticking
from sjref.model.form import PaperForm
from sjref.model.survey import Survey

Purpose: TypeAlias = Literal[
    "direct", "vertex", "probe", "penalty", "feasibility", "ray", "primal-dual", "primal", "dual"
]
Kind: TypeAlias = Literal["start", "slide", "jump", "optimal", "halted", "ray"]


@dataclass(frozen=True)
class Start(Generic[S]):
    """The input of a run. `purpose` says which question of a reduction the run answers."""

    form: PaperForm[S]
    x: Vector[S]
    purpose: Purpose = "direct"
    variant: str = "printed"
    # μ ≥ 0 with Aᵀμ = c and b·μ ≥ 0, which shows the paper's condition that no admissible cost is negative.
    floor: Vector[S] | None = None
    # The condition Ac > 0 is waived, to show what goes wrong without it.
    waived: bool = False


@dataclass(frozen=True)
class Slide(Generic[S]):
    """Steps 10 and 11, to x + step·direction. The witness is direction + scale·c = Aᵀ·multipliers."""

    direction: Vector[S]
    step: S
    to: Vector[S]
    scale: S
    multipliers: Vector[S]
    depth: Depth[S] | None = None


@dataclass(frozen=True)
class Jump(Generic[S]):
    """Steps 7 and 8, to x + step·direction. c = Aᵀ·multipliers shows that no slide was left."""

    direction: Vector[S]
    step: S
    to: Vector[S]
    multipliers: Vector[S]
    witness: Projection[S] | Sticking[S] | None = None
    note: str = ""
    survey: Survey[S] | None = None


@dataclass(frozen=True)
class Optimal(Generic[S]):
    """Step 6, with c = Aᵀ·multipliers and no negative multiplier."""

    multipliers: Vector[S]


@dataclass(frozen=True)
class Halted(Generic[S]):
    """Step 6 at a point not shown optimal: Aᵀ·multipliers = 0, which Ac > 0 would rule out."""

    multipliers: Vector[S]


@dataclass(frozen=True)
class Ray(Generic[S]):
    """No row blocks the direction of step 7 (`from_oracle`) or of step 10, so the cost has no lower bound."""

    direction: Vector[S]
    from_oracle: bool = False


Move: TypeAlias = Slide[S] | Jump[S]
End: TypeAlias = Optimal[S] | Halted[S] | Ray[S]
Event: TypeAlias = Start[S] | Move[S] | End[S]
KINDS: dict[type, Kind] = {
    Start: "start",
    Slide: "slide",
    Jump: "jump",
    Optimal: "optimal",
    Halted: "halted",
    Ray: "ray",
}


@dataclass(frozen=True)
class Finish(Generic[S]):
    """Where a run ended, and how."""

    x: Vector[S]
    end: End[S]
