"""One live line on standard error while work goes on, if that is a terminal."""

import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sjref.english import counted
from sjref.exact.rational import Q, decimal_text
from sjref.model.events import Jump, Slide
from sjref.paper.lemmas.judge import Ruling

SECONDS_BETWEEN_UPDATES = 0.2


class SolveProgress:
    """An observer of a solve."""

    def __init__(self, show: Callable[[str], None]) -> None:
        self._show = show
        self._began = self._shown = time.monotonic()
        self._slides = self._jumps = 0

    def __call__(self, ruling: Ruling[Q]) -> None:
        event, here = ruling.at.event, ruling.at.after
        self._slides += isinstance(event, Slide)
        self._jumps += isinstance(event, Jump)
        now = time.monotonic()
        if isinstance(event, Slide | Jump) and now - self._shown >= SECONDS_BETWEEN_UPDATES:
            self._shown, cost = now, decimal_text(here.cost, 8)
            text = f"{now - self._began:.0f} s: {counted(self._slides, 'slide')}, {counted(self._jumps, 'jump')}, "
            self._show(f"{text}cost {cost} ({here.start.purpose} run)")


@contextmanager
def live_line(first: str = "") -> Iterator[Callable[[str], None]]:
    """Gives a function that replaces the line's text. The line is cleared at the end."""

    def show(text: str) -> None:
        if sys.stderr.isatty():
            text = text[: shutil.get_terminal_size().columns - 1]
            print(f"\r\x1b[K{text}", end="", file=sys.stderr, flush=True)

    show(first)
    try:
        yield show
    finally:
        show("")
