"""The result of an audit. Every report renders this and nothing else."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sjref.audit.claims.evidence import Evidence
from sjref.audit.claims.register import Claim, PrintedProof, Register, Verdict


@dataclass(frozen=True)
class ClaimResult:
    """The computed verdict on one claim, and the separate finding on its printed proof."""

    claim: Claim
    verdict: Verdict
    printed_proof: PrintedProof | None
    evidence: tuple[Evidence, ...]
    # One sentence on how the verdict follows from the evidence.
    reason: str = ""
    # If the claim fails as printed: the claims that rest on it, directly or not.
    affects: tuple[str, ...] = ()

    @property
    def crashed(self) -> bool:
        return any(found.outcome == "crashed" for found in self.evidence)

    @property
    def holds(self) -> bool:
        return self.verdict in ("proved", "tested")

    @property
    def is_fault(self) -> bool:
        """Whether the paper says this, and it fails on every natural reading or lacks support."""
        return self.verdict in ("repaired", "refuted", "unsupported") and not self.claim.ours

    @property
    def objections(self) -> tuple[Evidence, ...]:
        """The evidence that did not come out as the register expects, or gave no answer that was needed."""
        return tuple(
            found for found in self.evidence if found.standing in ("against", "broken", "lax", "silent")
        )

    @property
    def as_expected(self) -> bool:
        expected = (self.verdict, self.printed_proof) == (self.claim.expected, self.claim.expected_proof)
        return expected and not self.objections

    @property
    def exit_code(self) -> int:
        if self.crashed:
            return 4
        if any(found.standing in ("against", "broken", "lax") for found in self.evidence):
            return 1
        if self.verdict == "inconclusive":
            return 3
        return 0 if self.as_expected else 1


@dataclass(frozen=True)
class Mutant:
    """A fault planted in the code, with the claims (`contracts`) and the engines that caught it."""

    name: str
    what: str
    planted: bool
    contracts: tuple[str, ...] = ()
    engines: tuple[str, ...] = ()
    # It was planted in code that was sound before, and nothing caught it.
    survived: bool = False


@dataclass(frozen=True)
class Audit:
    """`findings` holds the claims that were asked for, in the register's order."""

    register: Register
    findings: tuple[ClaimResult, ...]
    seed: int = 0
    deep: bool = False
    # sjref, Python, each engine's library, and Lean.
    versions: Mapping[str, str] = field(default_factory=dict)
    mutants: tuple[Mutant, ...] = ()
    seconds: float = 0.0
    sources_sha256: str = ""

    @property
    def by_id(self) -> dict[str, ClaimResult]:
        return {finding.claim.id: finding for finding in self.findings}

    @property
    def product_broken(self) -> bool:
        """Whether a solve failed, or one of our checks misjudged a boundary case."""
        evidence = (found for finding in self.findings for found in finding.evidence)
        return any(found.engine in ("solve", "boundary") and found.outcome == "refuted" for found in evidence)

    @property
    def exit_code(self) -> int:
        """A crash goes before an unexpected verdict, and that before a missing answer.

        But where the product is shown to be broken, an engine that crashed on it says nothing more.
        """
        if self.product_broken:
            return 1
        codes = {finding.exit_code for finding in self.findings}
        codes |= {1 for mutant in self.mutants if mutant.survived}
        return next((code for code in (4, 1, 3) if code in codes), 0)
