"""From evidence to verdicts. The register's `expected` plays no part here."""

from collections.abc import Sequence
from dataclasses import replace

from sjref.audit.claims.evidence import SUBJECTS, Evidence
from sjref.audit.claims.findings import ClaimResult
from sjref.audit.claims.register import Claim, PrintedProof, Register, Verdict


def assess(register: Register, claim: Claim, evidence: Sequence[Evidence]) -> ClaimResult:
    verdict, reason = _verdict(register, claim, evidence)
    finding = ClaimResult(claim, verdict, _printed_proof(claim, evidence), tuple(evidence), reason)
    fails = verdict in ("repaired", "refuted", "unsupported")
    return replace(finding, affects=register.dependents(claim.id)) if fails else finding


def _verdict(register: Register, claim: Claim, evidence: Sequence[Evidence]) -> tuple[Verdict, str]:
    def those(standing: str) -> list[Evidence]:
        return [found for found in evidence if found.standing == standing]

    lean = [found for found in evidence if found.engine == "lean"]
    theorems = [found for found in lean if found.about == "claim"]
    proved = is_proved(evidence)
    of_model = any(found.subject == "model" and found.standing == "for" for found in theorems)
    if lax := those("lax"):
        return "inconclusive", f"Our own check of it is wrong ({lax[0].name}), so its tests show nothing."
    if against := those("against"):
        blame = " Lean proves it of the model, so look for the fault in the Python code." if of_model else ""
        if against[0].engine == "solve":
            return "refuted", f"A solve failed in this run.{blame}"
        return "refuted", f"The {against[0].engine} engine found a counterexample in this run.{blame}"
    if any(found.outcome == "outdated" for found in lean):
        return "inconclusive", "The Python that it rests on has changed since Lean's proofs were recorded."
    if silent := those("silent"):
        return "inconclusive", f"The {silent[0].engine} engine gave no answer ({silent[0].outcome})."
    if any(found.standing == "shows-fault" for found in lean) and not those("broken"):
        return "refuted", "Lean proves its negation."
    if any(found.about == "printed" and found.engine != "lean" for found in those("shows-fault")):
        how = "proved" if proved else "tested"
        if claim.true_reading and those("for"):
            return "ambiguous", f"A counterexample refutes one reading of it, and the other is {how}."
        if claim.true_reading:
            return "open", "A counterexample refutes one reading of it, and nothing here settles the other."
        if claim.repair and those("for"):
            return "repaired", f"A counterexample refutes it as stated, and the repair is {how}."
        return "refuted", "A counterexample refutes it as stated."
    if claim.counterexamples or claim.true_form:
        rest = f", and the other evidence is about {claim.true_form}" if claim.true_form else ""
        return "open", f"No counterexample to it was replayed{rest}."
    if _lacks_support(claim):
        return "unsupported", "The source that the paper cites does not say so (a model-labelled reading)."
    if any(found.outcome == "not-reproduced" and found.about == "claim" for found in evidence):
        return "unsupported", "Repeating the experiment did not reproduce it. That is no refutation."
    if weak := [id for id in register.foundations([claim.id]) if _lacks_support(register.claims[id])]:
        return "unsupported", f"It rests on {weak[0]}, which is unsupported."
    if proved:
        return "proved", f"Lean proves it for all sizes, of {proved_of(theorems)}, and no engine disagrees."
    if those("for") and any(found.outcome == "rejected" for found in lean):
        return "tested", "No counterexample was found, but a proof that it rests on no longer holds."
    if any(found.engine == "counterexample" for found in those("for")):
        return "tested", "A stored example shows it, replayed exactly."
    if those("for"):
        return "tested", "No counterexample was found, and no theorem covers all of it."
    return "open", "Nothing here settles it."


def is_proved(evidence: Sequence[Evidence]) -> bool:
    """Whether theorems cover the whole claim, and Lean stands behind every theorem that the claim names."""
    lean = [found for found in evidence if found.engine == "lean"]
    return any(found.about == "claim" for found in lean) and all(
        found.standing in ("for", "aside") for found in lean
    )


def proved_of(evidence: Sequence[Evidence]) -> str:
    """In words, what the theorems that cover a whole claim are about. It is empty if none does."""
    subjects = {found.subject for found in evidence if found.standing == "for"}
    return " and ".join(words for subject, words in SUBJECTS.items() if subject in subjects)


def _lacks_support(claim: Claim) -> bool:
    return bool(claim.sources) and not any(source.supports for source in claim.sources)


def _printed_proof(claim: Claim, evidence: Sequence[Evidence]) -> PrintedProof | None:
    flawed = any(found.about == "proof" and found.standing == "shows-fault" for found in evidence)
    return "flawed" if flawed else claim.proof_reading
