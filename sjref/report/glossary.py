"""The terms of `spec/glossary.toml`, and how to find them in a text."""

import re
import tomllib
from collections.abc import Callable
from dataclasses import dataclass

from sjref.resources import spec_dir


@dataclass(frozen=True)
class Term:
    """A term with no `pattern` is only in the docs."""

    subject: str
    name: str
    meaning: str
    pattern: str = ""

    @property
    def anchor(self) -> str:
        return "term-" + re.sub(r"\W+", "-", self.name.replace("μ", "mu").replace("λ", "lambda")).lower()


_ENTRIES = tomllib.loads((spec_dir() / "glossary.toml").read_text(encoding="utf-8"))
TERMS = [Term(subject, **entry) for subject, entries in _ENTRIES.items() for entry in entries]
_SOUGHT = [term for term in TERMS if term.pattern]
# Not in the algorithm's name, nor within a longer word, an id or a path.
_ANY = re.compile(
    rf"(?<![\w/-])(?:slide and jump|{'|'.join(f'({term.pattern})' for term in _SOUGHT)})(?![\w/-])",
    re.IGNORECASE,
)


def with_terms(text: str, mark: Callable[[Term, str], str]) -> str:
    """The text, with the words of each term replaced by what `mark` makes of them."""

    def marked(found: re.Match[str]) -> str:
        return mark(_SOUGHT[found.lastindex - 1], found[0]) if found.lastindex else found[0]

    return _ANY.sub(marked, text)
