"""What a contract is, what it sees, and what it says when it fails."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Generic, Literal, TypeAlias, TypeVar

from sjref.errors import InternalError
from sjref.exact.scalar import S
from sjref.exact.vector import Indices, Vector
from sjref.model.events import Event, Halted, Jump, Optimal, Ray, Slide, Start
from sjref.model.form import PaperForm
from sjref.model.survey import Survey

E = TypeVar("E", covariant=True)
P = TypeVar("P", bound=Callable[..., "Fault | None"])
Rule: TypeAlias = Literal["oracle", "step rule"]

MOVES = (Slide, Jump)
NOES = (Optimal, Halted)
AFTER_THE_STEPS = 12


@dataclass(frozen=True)
class Fault:
    """What is wrong, at which row or column, and the numbers that show it."""

    what: str
    numbers: Mapping[str, object] = field(default_factory=dict)
    row: int | None = None
    column: int | None = None


@dataclass(frozen=True)
class State(Generic[S]):
    """A point of a run and its past. All of it is recomputed from A, b, c and the events."""

    start: Start[S]
    x: Vector[S]
    moves: int = 0
    slides_in_a_row: int = 0
    # For each jump so far: its set D, and the rows of D whose multipliers were negative.
    explored: tuple[Indices, ...] = ()
    negative_sets: tuple[Indices, ...] = ()
    surveys: "tuple[tuple[State[S], Survey[S]], ...]" = ()
    stall_cost: S | None = None
    last_slide: Slide[S] | None = None

    @cached_property
    def slack(self) -> Vector[S]:
        return self.start.form.A @ self.x - self.start.form.b

    @cached_property
    def D(self) -> Indices:
        return self.slack.zeros()

    @cached_property
    def cost(self) -> S:
        return self.start.form.c @ self.x

    def after(self, event: Event[S]) -> "State[S]":
        if isinstance(event, Slide):
            slides = self.slides_in_a_row + 1
            return replace(self, x=event.to, moves=self.moves + 1, slides_in_a_row=slides, last_slide=event)
        if isinstance(event, Jump):
            return State(
                self.start,
                event.to,
                self.moves + 1,
                explored=(*self.explored, self.D),
                negative_sets=(*self.negative_sets, event.multipliers.negatives()),
                surveys=(*self.surveys, (self, event.survey)) if event.survey else self.surveys,
                stall_cost=self.cost,
            )
        return self


@dataclass(frozen=True)
class Moment(Generic[S, E]):
    """One event, with the states before and after it. They differ only across a move."""

    before: State[S]
    event: E
    after: State[S]

    @property
    def form(self) -> PaperForm[S]:
        return self.before.start.form

    @cached_property
    def rate(self) -> Vector[S]:
        """A·direction: how fast each slack changes along a move or a ray."""
        if not isinstance(self.event, Slide | Jump | Ray):
            raise TypeError(f"{type(self.event).__name__} has no direction")
        return self.form.A @ self.event.direction


def moment(before: State[S], event: Event[S]) -> Moment[S, Event[S]]:
    return Moment(before, event, before.after(event))


@dataclass(frozen=True)
class Contract:
    """A predicate, the kinds of event that it judges, and the place in the paper that it stands for."""

    id: str
    # Any, since each predicate is generic in its scalar and takes only the events named in `on`.
    predicate: Callable[[Moment[Any, Any]], Fault | None]
    on: tuple[type, ...]
    says: str
    place: str
    # The step of Algorithm 1 that it checks, or 0 for the input. The lemmas, which follow from those, come last.
    step: int
    # The lemma's hypothesis, as a test and in words. Where it is not met, the contract is not evaluated.
    given: Callable[[Moment[Any, Any]], bool]
    needs: str
    # Set if this is that rule's obligation, so that a failure is not the paper's.
    owed_by: Rule | None
    # The variant whose own contract it is, if not all answer to it.
    variant: str | None

    @property
    def needs_survey(self) -> bool:
        """Whether it judges what section 3.1's finders predict, which a solve asks them only on request."""
        return "--section-3" in self.needs

    def applies(self, at: Moment[S, Event[S]]) -> bool:
        return isinstance(at.event, self.on) and self.given(at)


CONTRACTS: dict[str, Contract] = {}


def contract(
    id: str,
    *,
    on: tuple[type, ...],
    says: str,
    place: str = "",
    step: int = AFTER_THE_STEPS,
    given: Callable[[Moment[Any, Any]], bool] = lambda at: True,
    needs: str = "",
    owed_by: Rule | None = None,
    variant: str | None = None,
) -> Callable[[P], P]:
    """Register a predicate as a contract, and leave it as it is. `lemma-2.4` has the place Lemma 2.4."""

    def register(predicate: P) -> P:
        if id in CONTRACTS:
            raise InternalError(f"two contracts are named {id}")
        where = place or id.replace("lemma-", "Lemma ")
        CONTRACTS[id] = Contract(id, predicate, on, says, where, step, given, needs, owed_by, variant)
        return predicate

    return register


def in_judging_order() -> list[Contract]:
    """The steps first, then what follows from them, so that the first fault of an event is its cause."""
    return sorted(CONTRACTS.values(), key=lambda contract: contract.step)


def on_first(rows: Indices, what: str, **vectors: Vector[S]) -> Fault | None:
    """A fault at the first of these rows, if there is one, with each vector's entry there."""
    if not rows:
        return None
    m = min(rows)
    return Fault(what, {name: values[m] for name, values in vectors.items()}, row=m)


def differ(what: str, **sides: Vector[S]) -> Fault | None:
    """A fault at the first column where two vectors differ, if they do."""
    left, right = sides.values()
    if left == right:
        return None
    j = min((left - right).support())
    return Fault(what, {name: values[j] for name, values in sides.items()}, column=j)
