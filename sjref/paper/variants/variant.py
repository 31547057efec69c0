"""What a variant is. The defaults are those of Algorithm 1 as printed."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol, Self

from sjref.exact.rational import Q, power_of_two_below
from sjref.exact.vector import Vector
from sjref.model.answers import Yes
from sjref.model.events import End, Finish, Move, Start
from sjref.model.form import PaperForm, Point
from sjref.paper.algorithm.loop import Rules, slide_and_jump
from sjref.paper.algorithm.step_rules import ChooseDelta
from sjref.paper.lemmas.judge import Scope
from sjref.paper.oracles.base import Oracle
from sjref.paper.reductions.system import Ask


class Line(Protocol):
    """A move's line of a trace. Each getter raises InputError if its field is missing or malformed."""

    def __contains__(self, key: str, /) -> bool: ...
    def whole(self, key: str, /) -> int: ...
    def number(self, key: str, /) -> Q: ...
    def sparse(self, key: str, length: int, /) -> Vector[Q]: ...
    def part(self, key: str, /) -> Self: ...
    def parts(self, key: str, /) -> Sequence[Self]: ...


def printed_rules(form: PaperForm[Q], oracle: Oracle, step: ChooseDelta) -> Rules[Q]:
    projector = oracle.cone(form).on_kernel
    return Rules(lambda here: projector(here.D), oracle, step)


def printed_answer(rules: Rules[Q], here: Point[Q], way: Vector[Q]) -> Yes[Q]:
    """Points do not show the length of v. By Lemma 2.2, take one at which all that is positive is at least 1."""
    rate = here.form.A @ way
    margins = [-(here.form.c @ way), *(rate[m] for m in here.D)]
    return Yes(way / power_of_two_below(min((a for a in margins if a > 0), default=Q(1))))


@dataclass(frozen=True, kw_only=True)
class Variant(Scope):
    """A set of rules for the one loop, with all that the rest of sjref needs to know of it."""

    idea: str
    rules: Callable[[PaperForm[Q], Oracle, ChooseDelta], Rules[Q]] = printed_rules
    # The loop, or a wrapper of it for what the rules cannot say.
    loop: Callable[[PaperForm[Q], Vector[Q], Rules[Q]], Iterator[Move[Q] | End[Q]]] = slide_and_jump
    # The steps of Algorithm 1 that it words differently, by number.
    steps: Mapping[int, str] = field(default_factory=dict)
    hypotheses: str = "Ac > 0 and an admissible start"
    # Makes a run, first bringing its input to those hypotheses where that is possible.
    prepared: Callable[[Ask, Start[Q]], Finish[Q]] = lambda run, start: run(start)
    terminates_by: tuple[str, ...] = ("lemma-2.6", "lemma-2.8")
    # What answers step 5 in place of an oracle, if something does.
    instead_of_oracle: str = ""
    # It asks its oracle about rows without Ac > 0.
    needs_general_oracle: bool = False
    jumps: bool = True
    may_reach_h: bool = False
    # The fields that a move's own witness adds to its line of a trace, and the move with them read back.
    fields: Callable[[Move[Q]], Mapping[str, object]] = lambda move: {}
    with_fields: Callable[[Move[Q], Line], Move[Q]] = lambda move, line: move
    # For a run given as points alone: step 5's answer, with its witness, for a jump that goes this way.
    # Where the variant leaves no choice it is the variant's own answer. None if points are not enough.
    answer_along: Callable[[Rules[Q], Point[Q], Vector[Q]], Yes[Q]] | None = printed_answer
    # The input as `prepared` hands it on, and why a tolerance makes no sense, if it makes none.
    rescaled: Callable[[Start[Q]], Start[Q]] = lambda start: start
    needs_exact_points: str = ""


PRINTED = Variant(name="printed", idea="Algorithm 1 as the paper prints it.")
