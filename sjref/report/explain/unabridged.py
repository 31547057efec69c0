"""A story again with no list cut short, so that a page can open them."""

from collections.abc import Iterable
from dataclasses import replace

from sjref.model.result import Result
from sjref.report.explain.notation import Notation
from sjref.report.explain.scenes import scene
from sjref.report.explain.story import Story, tell_run
from sjref.report.explain.sums import in_users_terms

MOST_CHARACTERS = 4_000_000


def unabridged(story: Story) -> tuple[Story, bool]:
    """And whether all of it found room. The sums go first, and then the moves in order."""
    room = MOST_CHARACTERS

    def has_room(lines: Iterable[Iterable[object]]) -> bool:
        nonlocal room
        room -= sum(len(str(part)) for line in lines for part in line)
        return room >= 0

    certificate = story.certificate
    if certificate and story.problem and isinstance(story.outcome, Result):
        longer = in_users_terms(story.problem, story.outcome, True)
        certificate = longer if has_room(longer.lines) else certificate
    runs = []
    for run in story.runs:
        full = tell_run(run.number, run.log, True, story.is_exact, scenes=run.scenes)
        why = full.why if run.why and full.why and has_room(full.why.lines) else run.why
        runs.append(replace(full if has_room(full.program) else run, why=why))
    for k, run in enumerate(runs):
        say, scenes = Notation.of(run.log.start.form, True), list(run.scenes)
        for i, short in enumerate(scenes):
            if room >= 0:
                told = scene(short.ruling, say, short.skipped, story.is_exact)
                scenes[i] = told if has_room([*told.steps, [c.numbers for c in told.checks]]) else short
        runs[k] = replace(run, scenes=scenes)
    return replace(story, runs=runs, certificate=certificate), room >= 0
