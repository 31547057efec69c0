"""An audit at the terminal: the conclusion, the lemmas, the faults, and then the rest."""

import shutil
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass

from sjref.audit.claims.evidence import SUBJECTS
from sjref.audit.claims.findings import Audit, ClaimResult
from sjref.audit.schedule import Listener
from sjref.english import counted, listed
from sjref.problems.text.output import plain
from sjref.report.audit.details import details, surprise
from sjref.report.audit.wording import BEYOND, LEMMAS, OTHERS, group_of
from sjref.report.terminal import print_table, wrapped

# The claim that Algorithm 1 solves its program. The headline speaks of it and of all that it rests on.
CORRECTNESS = "lemma-2.9"
# A few claims are shown with all their evidence, and more than this as tables.
MOST_IN_FULL = 5
_TOPICS = {
    "correctness": "correctness",
    "complexity": "complexity",
    "reduction": "the reduction",
    "discussion": "the discussion",
    "variants": "the variants",
}
_LEAN = {
    "checked": "Lean checked its proofs on this machine.",
    "recorded": "Lean did not run here, so its proofs are recorded ones.",
}


def print_audit(audit: Audit) -> None:
    few = len(audit.findings) <= MOST_IN_FULL
    _say(*conclusion(audit))
    if few:
        for finding in audit.findings:
            _say("", *details(finding))
    else:
        _print_tables(audit)
    _say("", *_small_print(audit))
    for finding in audit.findings:
        if finding.exit_code in (1, 4):
            _say("", *surprise(finding, working=not few))
    _say("", *_last_words(audit))


def conclusion(audit: Audit) -> list[str]:
    """What is right, and then what is not. Every sentence is made from the findings."""
    found, lines = audit.by_id, []
    if audit.product_broken:
        lines.append(
            "sjref failed its own checks, so hold nothing below against the paper until it is mended."
        )
    if surprises := [f for f in audit.findings if f.exit_code in (1, 4)]:
        lines.append(f"This run did not go as the register expects for {_ids(surprises)}.")
    chain = [found.get(id) for id in (*audit.register.foundations([CORRECTNESS]), CORRECTNESS)]
    if all(f and f.holds and not f.objections for f in chain):
        proved = "are proved in Lean for all sizes, and " * all(f and f.verdict == "proved" for f in chain)
        lines.append(f"Algorithm 1 is correct: Lemma 2.9 and all that it rests on {proved}pass every test.")
        if any(e.subject == "python" and e.standing == "for" for e in found[CORRECTNESS].evidence):
            lines[-1] += (
                " Lemma 2.9 is also proved of the installed Python loop, given a sound oracle and projector."
            )
    if lemmas := [f for f in audit.findings if f.claim.is_lemma]:
        lines.append(_on_lemmas(lemmas, audit.register.claims))
    faults = [f for f in audit.findings if f.is_fault and f.as_expected]
    lines += [
        f'Not in the source that the paper cites (a model-labelled reading): "{f.claim.title}". '
        f"Claims that fall with it: {len(_affected(audit, f))}. {_touches(audit, [f])}"
        for f in faults
        if f.verdict == "unsupported" and f.claim.sources
    ]
    if others := [f for f in faults if f.verdict != "unsupported" and not f.claim.is_lemma]:
        repaired = sum(f.verdict == "repaired" for f in others)
        lines.append(
            f"Remarks outside the lemmas that fail as printed: {len(others)}, with a repair for {repaired}. "
            + _touches(audit, others)
        )
    if ambiguous := [f for f in audit.findings if f.verdict == "ambiguous" and not f.claim.ours]:
        lines.append(
            f"Remarks that are true on one natural reading and false on another: {len(ambiguous)}. "
            "They are not counted as faults."
        )
    theirs, ours = ([f for f in audit.findings if f.claim.ours == side] for side in (False, True))
    tallies = (
        _tally(theirs, "claim", "of the paper"),
        _tally(ours, "statement", "that the paper does not make"),
    )
    return [*lines, *filter(None, tallies)]


def _tally(findings: Sequence[ClaimResult], noun: str, whose: str) -> str:
    verdicts = Counter(f.verdict for f in findings).most_common()
    tally = ", ".join(f"{number} {verdict}" for verdict, number in verdicts)
    return tally and f"{counted(len(findings), noun)} {whose}: {tally}."


def _on_lemmas(lemmas: Sequence[ClaimResult], claims: Container[str]) -> str:
    unsettled = ("open", "inconclusive", "unsupported")
    groups = {
        "True on one reading": [f for f in lemmas if f.verdict == "ambiguous"],
        "True after a repair": [f for f in lemmas if f.verdict == "repaired"],
        "Refuted in this run": [f for f in lemmas if f.verdict == "refuted"],
        "Not settled in this run": [f for f in lemmas if f.verdict in unsettled],
        "True, with a wrong step in the printed proof": [
            f for f in lemmas if f.holds and f.printed_proof == "flawed"
        ],
    }
    rest = (f" {label}: {_ids(group).replace('lemma-', '')}." for label, group in groups.items() if group)
    apart = ", apart from claims about cost" * any(f"{f.claim.id}-cost" in claims for f in lemmas)
    return f"Lemmas that hold as stated{apart}: {sum(f.holds for f in lemmas)} of {len(lemmas)}." + "".join(
        rest
    )


def _affected(audit: Audit, finding: ClaimResult) -> list[str]:
    """Those of the paper's own claims that rest on a fault."""
    return [id for id in finding.affects if not audit.register.claims[id].ours]


def _touches(audit: Audit, findings: Sequence[ClaimResult]) -> str:
    topics = {audit.register.claims[id].topic for f in findings for id in (f.claim.id, *_affected(audit, f))}
    touched = listed(words for topic, words in _TOPICS.items() if topic in topics)
    return f"That touches {touched}{'' if 'correctness' in topics else ', not correctness'}."


def _print_tables(audit: Audit) -> None:
    if lemmas := [f for f in audit.findings if f.claim.is_lemma]:
        print(f"\n{LEMMAS}")
        rows = ((f.claim.id.removeprefix("lemma-"), f.claim.title, f.verdict, *_backing(f)) for f in lemmas)
        print_table(("Lemma", "Says", "Verdict", "Printed proof", "Backed by"), rows)
    if faults := [f for f in audit.findings if f.is_fault and f.as_expected]:
        _say("", "What fails as printed, and what that affects (`sjref audit CLAIM` shows the numbers)")
        for f in sorted(faults, key=lambda f: (f.verdict != "unsupported", not f.claim.is_lemma)):
            stories = [e.detail for e in f.evidence if e.about == "printed" and e.engine == "counterexample"]
            repair = f"Repair: {f.claim.repair} " if f.claim.repair else ""
            _say(
                f'  {f.claim.id} ({f.claim.place}), "{f.claim.title}": {f.verdict}',
                f"      {stories[0] if stories else f.reason}",
                f"      {repair}Affects {listed(f.affects) or 'no other claim'}.",
            )
    if ambiguous := [f for f in audit.findings if f.verdict == "ambiguous"]:
        _say("", "What depends on the reading")
        for f in ambiguous:
            _say(f'  {f.claim.id} ({f.claim.place}), "{f.claim.title}": {f.verdict}')
            _say(*(f"      {label}: {text}" for label, text in f.claim.restatements.items()))
    if flawed := [f for f in audit.findings if f.printed_proof == "flawed"]:
        _say("", "Wrong steps in printed proofs, each with a replayed counterexample")
        _say(*(f"  {f.claim.id}: {f.claim.proof_note}" for f in flawed))
    rest = [f for f in audit.findings if f not in faults + ambiguous]
    for heading in (OTHERS, BEYOND):
        if group := [f for f in rest if group_of(f.claim) == heading]:
            print(f"\n{heading}")
            print_table(("Claim", "Says", "Verdict"), ((f.claim.id, f.claim.title, f.verdict) for f in group))


def _backing(finding: ClaimResult) -> tuple[str, str]:
    shapes = [e.scope for e in finding.evidence if e.engine == "crosshair" and e.outcome == "confirmed"]
    subjects = {e.subject for e in finding.evidence if e.standing == "for"}
    lean = f"Lean ({', '.join(subject for subject in SUBJECTS if subject in subjects)})"
    names = {"lean": lean, "hypothesis": "Hypothesis", "crosshair": f"CrossHair {' '.join(shapes)}"}
    agreeing = {e.engine for e in finding.evidence if e.standing == "for"}
    proof = (finding.printed_proof or "") + "*" * (finding.printed_proof in ("sound", "missing"))
    return proof, ", ".join(name for engine, name in names.items() if engine in agreeing)


def _small_print(audit: Audit) -> Iterator[str]:
    for outcome in {
        e.outcome for f in audit.findings for e in f.evidence if e.engine == "lean"
    } & _LEAN.keys():
        yield f"{_LEAN[outcome]} Each is about a model of the paper, or about the Python, translated to Lean."
    if audit.mutants:
        planted = [mutant for mutant in audit.mutants if mutant.planted]
        missed = len(audit.mutants) - len(planted)
        caught = (
            f"Faults planted for CrossHair: {len(planted)}. Caught: {sum(bool(m.engines) for m in planted)}."
        )
        yield caught + (f" Not planted, since the source has changed: {missed}." if missed else "")
    if len(audit.findings) > MOST_IN_FULL:
        yield "* A model-labelled reading, as is that of the sources."
        yield (
            "This is version 17 of the preprint, read through OCR; later versions may differ. Passages with likely "
            f"OCR damage, which are not held against it: {len(audit.register.ocr_damage)}. Others without a "
            f"verdict: {len(audit.register.left_out)}. --json lists both."
        )
    versions = ", ".join(f"{name} {number}" for name, number in audit.versions.items())
    yield f"Seed {audit.seed}{', deep' if audit.deep else ''}, {audit.seconds:.0f} s; {versions}."


def _last_words(audit: Audit) -> list[str]:
    troubles: dict[str, list[str]] = defaultdict(list)
    for f in sorted(audit.findings, key=lambda f: (4, 1, 3, 0).index(f.exit_code)):
        if f.exit_code == 3:
            e = f.objections[0]
            why = e.detail if e.engine == "lean" else f"{e.engine}: {e.outcome}"
            troubles[f"Inconclusive ({why})"].append(f.claim.id)
        elif f.exit_code:
            troubles["An engine crashed on" if f.crashed else "Not as the register expects"].append(
                f.claim.id
            )
    if survivors := [mutant.name for mutant in audit.mutants if mutant.survived]:
        troubles["Planted faults that nothing caught"] = survivors
    lines = [f"{label}: {listed(ids)}." for label, ids in troubles.items()]
    return lines or ["Every verdict is the one that the register expects."]


def _ids(findings: Iterable[ClaimResult]) -> str:
    return listed(finding.claim.id for finding in findings)


def _say(*lines: str) -> None:
    width = max(40, min(shutil.get_terminal_size().columns, 120)) if sys.stdout.isatty() else 120
    for line in lines:
        print(*wrapped(plain(line), width, rest=" " * (len(line) - len(line.lstrip()) + 2)), sep="\n")


@dataclass
class AuditProgress(Listener):
    show: Callable[[str], None]

    def announce(self, news: str) -> None:
        self.show("")
        print(news, file=sys.stderr)

    def advance(self, done: int, total: int, unit: str) -> None:
        self.show(f"Auditing: {done} of {counted(total, 'unit')} done ({unit})")
