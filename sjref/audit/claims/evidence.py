"""What one engine found out about one claim."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

Engine: TypeAlias = Literal[
    "solve",
    "boundary",
    "contract",
    "hypothesis",
    "crosshair",
    "sympy",
    "lean",
    "counterexample",
    "source",
    "experiment",
]
# "claim" is the statement, or its repair or true reading. "part" is less than that, "printed" is a statement or
# reading that is held to be false, "proof" is one step of the printed proof, and "check" is our own check of it.
About: TypeAlias = Literal["claim", "part", "printed", "proof", "check"]
# What a Lean theorem is about: the translation of the Python that is running, or the model of the paper.
Subject: TypeAlias = Literal["python", "model"]
SUBJECTS: dict[Subject, str] = {"model": "the model", "python": "the Python"}
Standing: TypeAlias = Literal["for", "against", "shows-fault", "broken", "lax", "silent", "aside"]

Support: TypeAlias = Literal[
    "checked", "recorded", "confirmed", "passed", "replayed", "reproduced", "supports"
]
# A stored case or a Lean proof is not what the register says.
Broken: TypeAlias = Literal["rejected", "missing"]
NoAnswer: TypeAlias = Literal[
    "blocked", "crashed", "not-found", "outdated", "timed-out", "unavailable", "undecided", "vacuous"
]
Outcome: TypeAlias = Support | Broken | NoAnswer | Literal["refuted", "does-not-support", "not-reproduced"]


@dataclass(frozen=True)
class Evidence:
    """`scope` says exactly what the outcome covers, such as one shape or a number of runs."""

    engine: Engine
    outcome: Outcome
    scope: str
    detail: str = ""
    about: About = "claim"
    # The theorem, contract, predicate, identity or stored counterexample.
    name: str = ""
    # A counterexample's data, hypotheses and failing conclusion, line by line, for a check by hand.
    worksheet: tuple[str, ...] = ()
    # The verdict needs an answer from this engine. Otherwise a time-out only narrows the scope.
    required: bool = True
    subject: Subject | None = None

    @property
    def model_labelled(self) -> bool:
        return self.engine == "source"

    @property
    def standing(self) -> Standing:
        """How this bears on the verdict. An outcome that is not known to be an answer is no answer."""
        if self.outcome in get_args(Broken):
            return "broken"
        # Lean's theorems on a statement that is held to be false prove its negation.
        disproved = self.outcome in ("replayed", "refuted", "checked", "recorded")
        if disproved and self.about in ("printed", "proof"):
            return "shows-fault"
        if self.outcome == "refuted":
            return "lax" if self.about == "check" else "against"
        if self.outcome in get_args(Support):
            return "for" if self.about == "claim" else "aside"
        if self.outcome in ("does-not-support", "not-reproduced"):
            return "aside"
        return "silent" if self.required or self.outcome == "crashed" else "aside"
