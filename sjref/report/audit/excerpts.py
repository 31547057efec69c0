"""The actual source behind a claim: its code, its contracts, its tests and its theorems, each with file and line.

Python is read, not imported, so that none of the engines has to load.
"""

import ast
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from textwrap import dedent

from sjref.audit.claims.evidence import SUBJECTS, Subject
from sjref.audit.claims.register import Claim
from sjref.audit.engines.lean.theorems import Theorem, recorded
from sjref.errors import Inconclusive
from sjref.paper.lemmas.contract import CONTRACTS

_ROOT = Path(__file__).parents[3]


@dataclass(frozen=True)
class Excerpt:
    """`path` is as in a checkout. `says` is set for a contract, whose `name` is then its id."""

    name: str
    path: str
    first_line: int
    last_line: int
    text: str
    says: str = ""
    subject: Subject | None = None

    @property
    def language(self) -> str:
        return "lean4" if self.path.endswith(".lean") else "python"

    @property
    def short_name(self) -> str:
        return self.name if self.says else self.name.rpartition(".")[2]

    @property
    def place(self) -> str:
        return f"{self.path}:{self.first_line}"


@dataclass(frozen=True)
class Excerpts:
    """`missing` holds whatever the register names and the source does not have."""

    claim: Claim
    code: list[Excerpt]
    contracts: list[Excerpt]
    predicates: list[Excerpt]
    theorems: list[Excerpt]
    partial_theorems: list[Excerpt]
    missing: list[str]

    @property
    def parts(self) -> list[tuple[str, list[Excerpt]]]:
        """Those that are not empty, each under its heading."""
        of = f" of {self.claim.true_form}" if self.claim.true_form else ""
        near = " on a part of the claim, or near it"
        parts = [
            ("Implementation", self.code),
            ("Contract, checked on live runs", self.contracts),
            *(
                (f"Lean theorem{covers}, about {words}", [e for e in theorems if e.subject == subject])
                for covers, theorems in ((of, self.theorems), (near, self.partial_theorems))
                for subject, words in SUBJECTS.items()
            ),
            ("Predicate or identity that the audit tests", self.predicates),
        ]
        return [(heading, excerpts) for heading, excerpts in parts if excerpts]


def find_excerpts(claim: Claim) -> Excerpts:
    missing: list[str] = []

    def found(names: Iterable[str], find: Callable[[str], Excerpt | None]) -> list[Excerpt]:
        excerpts = {name: find(name) for name in names}
        missing.extend(name for name, excerpt in excerpts.items() if excerpt is None)
        return [excerpt for excerpt in excerpts.values() if excerpt]

    tested = (*claim.predicates, *claim.identities)
    code, contracts, predicates = (found(names, _python) for names in (claim.code, claim.contracts, tested))
    whole, partial = (found(names, _lean) for names in (claim.theorems, claim.partial_theorems))
    return Excerpts(claim, code, contracts, predicates, whole, partial, missing)


@cache
def _theorems() -> Mapping[str, Theorem]:
    """The lines in a stale record may be wrong, so then every theorem counts as missing."""
    try:
        return recorded().theorems
    except Inconclusive:
        return {}


def _lean(name: str) -> Excerpt | None:
    if (theorem := _theorems().get(name)) is None:
        return None
    path = f"spec/lean/{theorem.file}"
    subject: Subject = "python" if theorem.python else "model"
    return Excerpt(
        theorem.name, path, theorem.first_line, theorem.last_line, theorem.source(), subject=subject
    )


def _python(name: str) -> Excerpt | None:
    """A contract by its id, or a module, class, function or constant by its dotted name."""
    if contract := CONTRACTS.get(name):
        excerpt = _python(f"{contract.predicate.__module__}.{contract.predicate.__qualname__}")
        return excerpt and replace(excerpt, name=name, says=contract.says)
    parts = name.split(".")
    for cut in range(len(parts), 1, -1):
        for path in ("/".join(parts[:cut]) + ending for ending in (".py", "/__init__.py")):
            if (_ROOT / path).is_file():
                return _definition(name, path, parts[cut:])
    return None


def _definition(name: str, path: str, within: list[str]) -> Excerpt | None:
    lines, module = _parsed(path)
    body, first, last = module.body, 1, len(lines)
    for part in within:
        node = next((node for node in body if _name_of(node) == part), None)
        if node is None:
            return None
        first = min(start.lineno for start in (node, *getattr(node, "decorator_list", ())))
        body, last = getattr(node, "body", []), node.end_lineno or first
    return Excerpt(name, path, first, last, dedent("\n".join(lines[first - 1 : last])))


def _name_of(node: ast.stmt) -> str | None:
    match node:
        case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
            return name
        case ast.Assign(targets=[ast.Name(id=name)]) | ast.AnnAssign(target=ast.Name(id=name)):
            return name
    return None


@cache
def _parsed(path: str) -> tuple[list[str], ast.Module]:
    text = (_ROOT / path).read_text(encoding="utf-8")
    return text.rstrip("\n").split("\n"), ast.parse(text)
