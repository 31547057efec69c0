"""Section 3.3.3, second reading: a layered slide ends as soon as the classes change."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from sjref.exact.rational import Q
from sjref.exact.vector import Vector
from sjref.model.events import End, Jump, Move, Slide
from sjref.model.form import PaperForm, Point
from sjref.paper.algorithm.loop import Rules, slide_and_jump
from sjref.paper.algorithm.steps import advance, locate
from sjref.paper.variants.layered import LAYERED
from sjref.paper.variants.layered_contracts import layers


def slide_to_events(form: PaperForm[Q], x: Vector[Q], rules: Rules[Q]) -> Iterator[Move[Q] | End[Q]]:
    """Algorithm 1 one turn at a time, with each slide cut short. A turn depends on x alone."""
    while True:
        event = next(slide_and_jump(form, x, rules))
        if isinstance(event, Slide):
            t = min([event.step, *meetings(locate(form, x), event.direction)])
            event = replace(event, step=t, to=advance(x, t, event.direction))
        yield event
        if not isinstance(event, Slide | Jump):
            return
        x = event.to


def meetings(here: Point[Q], direction: Vector[Q]) -> Iterator[Q]:
    """The step at which each class meets the next, if it does. No two rows meet before some neighbours do."""
    rate = list(here.form.A @ direction)
    for near, far in pairwise(layers(here.slack)):
        closing = max(rate[m] for m in near) - min(rate[m] for m in far)
        if closing > 0:
            yield (here.slack[far[0]] - here.slack[near[0]]) / closing


LAYERED_EVENTS = replace(
    LAYERED,
    name="layered-events",
    extends=LAYERED.name,
    idea=f"{LAYERED.idea} A slide ends as soon as two rows of different slack become level.",
    loop=slide_to_events,
    steps={**LAYERED.steps, 11: "x ← x + g·u, or until two rows meet"},
    terminates_by=("layered-direction", "layered-step-length", "lemma-2.8"),
    drops={
        **LAYERED.drops,
        "step-length": "a slide may end before a row blocks it",
        **dict.fromkeys(("lemma-2.6", "lemma-2.6-rank"), "a slide need not make a new row tight"),
    },
)
