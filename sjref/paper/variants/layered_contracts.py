"""Section 3.3.3: the hypothesis of a layered slide, its direction and its length."""

from itertools import groupby, pairwise

from sjref.exact.scalar import S
from sjref.exact.vector import Indices, Vector
from sjref.model.events import Jump, Move, Start
from sjref.paper.lemmas.contract import MOVES, Fault, Moment, contract, differ, on_first
from sjref.paper.lemmas.legal_steps import follows_projection, is_residual, is_sum_of_rows, takes_legal_step


def layers(slack: Vector[S]) -> list[list[int]]:
    """The rows in classes of equal slack, nearest class first."""
    value = list(slack).__getitem__
    return [list(rows) for _, rows in groupby(sorted(range(len(slack)), key=value), key=value)]


@contract("layered-rates", on=(Start,), says="Ac is constant, so D grows during slides", place="Section 3.3.3",
          step=0, variant="layered")  # fmt: skip
def has_equal_rates(at: Moment[S, Start[S]]) -> Fault | None:
    """Section 3.3.3's unstated hypothesis Ac = γ·1. Without it a slide can let go of D, and Lemma 2.6 fails."""
    Ac = at.form.A @ at.form.c
    return on_first(frozenset(m for m in range(len(Ac)) if Ac[m] != Ac[0]), "Ac is not constant", Ac=Ac)


@contract("layered-direction", on=MOVES, says="u is the chain's last nonzero projection", place="Section 3.3.3",
          step=3, variant="layered")  # fmt: skip
def follows_layers(at: Moment[S, Move[S]]) -> Fault | None:
    """Section 3.3.3: a slide follows the last nonzero projection along the chain, and a jump has u = 0."""
    slide = at.event
    if isinstance(slide, Jump):
        return follows_projection(at)
    classes = layers(at.before.slack)
    if slide.depth is None or not 0 <= slide.depth.links <= 2 * len(classes):
        return Fault("the slide does not say how much of the chain it keeps")
    links, beyond = slide.depth.links, slide.depth.beyond
    still, level = _link(classes, links)
    uneven = frozenset(m for m in level if at.rate[m] != at.rate[min(level)])
    if fault := (
        on_first((at.rate.support() & still) | uneven, "the slide leaves the chain's kernel", rate=at.rate)
        or on_first(at.rate.negatives() & at.before.D, "the slide breaks a tight row", rate=at.rate)
        or _cancels(slide.multipliers, level)
        or is_residual(at, slide.direction, slide.scale, slide.multipliers, still | level)
    ):
        return fault
    if links == 2 * len(classes):
        return None
    if beyond is None:
        return Fault("the slide does not show that the next link leaves no direction")
    still, level = _link(classes, links + 1)
    return _cancels(beyond, level) or is_sum_of_rows(at, at.form.c, beyond, still | level)


@contract("layered-step-length", on=MOVES, says="0 < δ < h, and a slide ends at its first event",
          place="Section 3.3.3", step=7, owed_by="step rule", variant="layered-events")  # fmt: skip
def ends_at_first_event(at: Moment[S, Move[S]]) -> Fault | None:
    """Section 3.3.3: as steps 7 and 10, except that a slide ends as soon as two rows of different slack are level.

    Slacks change at constant rates, so two rows that were level on the way have changed places by the end.
    """
    move, slack = at.event, at.after.slack
    if isinstance(move, Jump) or move.step <= 0:
        return takes_legal_step(at)
    pairs = neighbours(at)
    for near, far in pairs:
        if slack[far] < slack[near]:
            numbers = {"slack": slack[far], "nearer": frozenset({near}), "its slack": slack[near]}
            return Fault("the slide goes on after this row is level with a nearer one", numbers, row=far)
    if all(slack[near] < slack[far] for near, far in pairs):
        return takes_legal_step(at)
    due = at.before.x + move.direction * move.step
    return differ("the new point is not x + step·direction", found=move.to, due=due) or on_first(
        slack.negatives() & at.rate.negatives(), "the step is too long", slack=slack
    )


def neighbours(at: Moment[S, object]) -> list[tuple[int, int]]:
    """Of each class and the next one before a move, the first's farthest row and the second's nearest after it."""
    slack = list(at.after.slack).__getitem__
    return [(max(near, key=slack), min(far, key=slack)) for near, far in pairwise(layers(at.before.slack))]


def _link(classes: list[list[int]], links: int) -> tuple[Indices, Indices]:
    """After this many links: the rows whose slack stays as it is, and the class that only stays level."""
    whole, half = divmod(links, 2)
    return frozenset(m for rows in classes[:whole] for m in rows), frozenset(classes[whole] if half else ())


def _cancels(weights: Vector[S], level: Indices) -> Fault | None:
    """A sum of differences of rows is a sum of those rows whose weights cancel."""
    total = weights.zero
    for m in level:
        total = total + weights[m]
    return (
        None if total == weights.zero else Fault("the weights on a level class do not cancel", {"sum": total})
    )
