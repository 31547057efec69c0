"""What `sjref show` prints."""

from collections.abc import Iterator

from sjref.audit.claims.register import Claim, Register
from sjref.audit.engines.counterexamples import replay_all
from sjref.report.audit.demos import DEMOS, find_demo
from sjref.report.audit.excerpts import Excerpt, find_excerpts
from sjref.report.audit.wording import (
    BEYOND,
    LEMMAS,
    MEANINGS,
    NOT_THE_PAPERS,
    OTHERS,
    PRINTED_PROOFS,
    group_of,
    headline,
)
from sjref.report.terminal import console, print_table, wrapped


def print_claims(register: Register) -> None:
    for heading in (LEMMAS, OTHERS, BEYOND):
        group = (claim for claim in register.claims.values() if group_of(claim) == heading)
        print(heading)
        print_table(("Claim", "Says", "Expected"), ((c.id, c.title, c.expected) for c in group))
        print()
    print("These are the verdicts that the register expects; `sjref audit` computes them.")
    print("`sjref show CLAIM` prints one claim with its code, proof and counterexample.")


def claim_lines(register: Register, claim: Claim) -> Iterator[str]:
    yield from (f"{claim.id}: {claim.title}", "")
    proof = PRINTED_PROOFS[claim.expected_proof]
    facts = {
        "Place": f"{claim.place}. {NOT_THE_PAPERS if claim.ours else ''}",
        "Statement": claim.statement,
        "Verdict": f"{claim.expected}: {MEANINGS[claim.expected]}. "
        f"This is the expected verdict; `sjref audit {claim.id}` computes it.",
        **claim.restatements,
        "Printed proof": f"{proof}{'. ' if proof else ''}{claim.proof_note}",
        "Note": claim.note,
        "Rests on": ", ".join(claim.depends),
        "Used by": ", ".join(other.id for other in register.claims.values() if claim.id in other.depends),
    }
    for label, text in facts.items():
        yield from _wrapped(text, f"{label + ':':<15}")
    for source in claim.sources:
        yield from _wrapped(
            f"{source.cite}, {source.url}. Model-labelled reading: {source.says}", "Source:".ljust(15)
        )
    seen = (found[0] for contract in claim.contracts if (found := find_demo(contract)))
    for name in dict.fromkeys(seen):
        yield f"{'See it run:':<15}{DEMOS[name].command}"
    for case in replay_all(claim):
        yield from _heading(headline(case, claim))
        yield from (f"spec/claims/counterexamples/{case.scope}", *_wrapped(case.detail, "  "), "")
        yield from (f"    {line}" for line in case.worksheet)
    sources = find_excerpts(claim)
    for heading, excerpts in sources.parts:
        yield from _heading(heading)
        for count, excerpt in enumerate(excerpts):
            yield from [""] * bool(count)
            yield from _excerpt(excerpt)
    if not claim.theorems:
        yield from ("", "No Lean theorem covers the whole of this claim.")
    if sources.missing:
        yield from ("", *_wrapped(", ".join(sources.missing), "Source not found: "))


def _heading(text: str) -> tuple[str, ...]:
    return "", text, "-" * len(text)


def _wrapped(text: str, label: str) -> list[str]:
    return wrapped(text, min(console().width, 110), label, " " * len(label))


def _excerpt(excerpt: Excerpt) -> Iterator[str]:
    yield f"{excerpt.place}  {excerpt.name}" + (f": {excerpt.says}" if excerpt.says else "")
    text, out = excerpt.text, console()
    if out.color_system and not out.no_color:
        from pygments import highlight
        from pygments.formatters import TerminalFormatter
        from pygments.lexers import get_lexer_by_name

        text = highlight(text, get_lexer_by_name(excerpt.language), TerminalFormatter())
    for number, line in enumerate(text.splitlines(), excerpt.first_line):
        yield f"{number:>5}  {line}".rstrip()
