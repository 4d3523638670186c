"""What a run comes to, in three or four sentences. It claims no more than the run checked."""

from collections.abc import Iterator, Sequence

from ssx_verify.claims.results import Report, Result
from ssx_verify.show.conclusions import PROOF_COMMAND, Row, all_rows, ledger_results, rows_of
from ssx_verify.show.exhibits import MOST_OPTIONS
from ssx_verify.show.prose import counted, listed

MOST_SENTENCES = 4
_KINDS = ("Theorem", "Lemma", "Claim", "Proposition", "Remark", "Example")


def bottom_line(report: Report) -> list[str]:
    """Commands stand between backticks. No text of a user's gets in."""
    judged, rows = ledger_results(report.results), rows_of(report.results)
    others = [result for result in report.results if judged.get(result.claim.id) is not result]
    if not judged:
        scope = (
            "on the given instance alone" if report.instance else "and says nothing of the paper"
        )
        opening = f"This run judged {counted(len(others), 'claim')} of your own, {scope}."
        return [opening, _tally(others, "the"), *_surprises(report.results)]
    warnings = [*_scope(report, len(judged)), *_surprises(report.results)]
    findings = [*_survivors(rows), *_false(rows), *_proofs(rows)]
    if len(warnings + findings) < MOST_SENTENCES:  # the table says it too
        findings += _in_coq(rows)
    if not findings:
        findings = [_tally(list(judged.values()), "the")]
    own = [_tally(others, "your own")] if others else []
    return [*warnings, *findings, *own]


def named(rows: Sequence[Row], joint: str = "and") -> str:
    """Such as "Theorems 1.1 and 3.2, and Lemma 3.4"."""
    groups = []
    for kind in _KINDS:
        if numbers := [row.paper.split()[1] for row in rows if row.paper.startswith(kind)]:
            groups.append(
                f"{kind}{'s' * (len(numbers) > 1)} {listed(_with_ranges(numbers), joint)}"
            )
    if len(groups) in (0, 1, len(rows)):
        return listed(groups, joint)
    return f"{', '.join(groups[:-1])}, {joint} {groups[-1]}"


def _with_ranges(numbers: Sequence[str]) -> list[str]:
    """The five theorems of the introduction are named as one."""
    first_five = [f"1.{number}" for number in range(1, 6)]
    return ["1.1 to 1.5", *numbers[5:]] if list(numbers[:5]) == first_five else list(numbers)


def _verb(rows: Sequence[object], one: str, many: str) -> str:
    return one if len(rows) == 1 else many


def _scope(report: Report, judged: int) -> Iterator[str]:
    from proofs_checks.ledger import CLAIMS

    if report.instance is not None:
        yield (
            f"This run judged {counted(judged, 'claim')} about the paper on one given instance, so "
            "it can refute a statement but not confirm one."
        )
    elif judged < len(CLAIMS):
        yield (
            f"This run judged {judged} of our {len(CLAIMS)} claims about the paper, and says "
            "nothing of the others."
        )


def _surprises(results: Sequence[Result]) -> Iterator[str]:
    unexpected = [result for result in results if not result.as_expected]
    undecided = [r for r in results if r.as_expected and r.verdict == "inconclusive"]
    parts = []
    if unexpected:
        are = _verb(unexpected, "is", "are")
        parts.append(f"{counted(len(unexpected), 'verdict')} {are} not as expected")
    if undecided:
        parts.append(f"{counted(len(undecided), 'check')} decided nothing")
    unsettled = [row for row in rows_of(results) if row.conclusion == "not settled"]
    if open_rows := [row for row in unsettled if not row.candidate_fails]:
        parts.append(f"{named(open_rows)} {_verb(open_rows, 'is', 'are')} not settled")
    if parts:
        yield f"Take care: {listed(parts)}."


def _tally(results: Sequence[Result], whose: str) -> str:
    words = {
        "refuted": ("is false", "are false"),
        "proved": ("is proved", "are proved"),
        "supported": ("has no counterexample in this run", "have no counterexample in this run"),
        "inconclusive": ("is not settled", "are not settled"),
    }
    if len(results) == 1:
        return f"{whose.capitalize()} claim judged {words[results[0].verdict][0]}."
    groups = {verdict: [r for r in results if r.verdict == verdict] for verdict in words}
    counts = [f"{len(found)} {_verb(found, *words[v])}" for v, found in groups.items() if found]
    return f"Of {whose} claims judged, {listed(counts)}."


def _survivors(rows: Sequence[Row]) -> Iterator[str]:
    surviving = [row for row in rows if row.survives]
    main = [row for row in surviving if row.statement.main]
    if not surviving:
        return
    if len(main) == sum(row.statement.main for row in all_rows([])):
        sentence = "Running times aside, the main theorems survive: we found no counterexample to "
        sentence += named(main, "or")
    elif all(row.conclusion == "proved" for row in surviving):
        sentence = f"This run proved {named(surviving)}"
    else:
        sentence = f"We found no counterexample to {named(main or surviving, 'or')}"
    if ours := [row for row in surviving if row.by_our_algorithm]:
        sentence += (
            f"; but for {named(ours)} another algorithm attains the ratio, and we have not shown "
            "that it runs in polynomial time"
        )
    yield f"{sentence}."


def _in_coq(rows: Sequence[Row]) -> Iterator[str]:
    if all(row.conclusion == "proved" for row in rows if row.survives):
        return  # that is said already
    formal = [row for row in rows if row.in_coq]
    formal = [row for row in formal if row.statement.main] or formal
    whole, part = ([row for row in formal if row.in_coq == share] for share in ("whole", "part"))
    what = ", and ".join(filter(None, [named(whole), named(part) and f"parts of {named(part)}"]))
    if formal and all(row.coq_checked for row in formal):
        yield f"In this run Coq proved {what}."
    elif formal:
        unchecked = f"which this run did not check (`{PROOF_COMMAND}` does)"
        yield f"We have proofs in Coq of {what}, {unchecked}."


def _false(rows: Sequence[Row]) -> Iterator[str]:
    false = [row for row in rows if row.conclusion == "false"]
    chosen: list[str] = []
    outright: list[str] = []
    for row in false:
        found = row.counterexamples[0].witness
        assert found is not None
        size = len(found.instance or ())
        name = row.paper + " (in part)" * row.false_in_part
        name += f" (on {size} options)" * (size > MOST_OPTIONS)
        (chosen if found.x else outright).append(name)
    parts = [f"{listed(chosen)}, for an LP solution of our choosing"] * bool(chosen)
    parts += [listed(outright)] * bool(outright)
    repaired = all(row.is_repaired(row.counterexamples) for row in false)
    if false:
        yield f"False as printed{', but repairable' * repaired}: {'; and '.join(parts)}."


def _proofs(rows: Sequence[Row]) -> Iterator[str]:
    """Of the statements that are not false; remarks and examples are left to the table."""
    results = [r for r in rows if r.conclusion != "false" and not r.paper.startswith("Remark")]
    faulty = [row for row in results if row.faulty_steps]
    slipped = [row for row in results if row.slips and not row.faulty_steps]
    missing = [row for row in results if not row.statement.has_proof]
    parts = []
    if faulty:
        part = _where_the_faults_are(faulty)
        aside = "running times aside, " * any(row.by_our_algorithm for row in faulty)
        unrepaired = [row for row in faulty if not row.is_repaired(row.faults)]
        if not unrepaired:
            part += f" ({aside}all can be repaired)"
        elif unrepaired != faulty:
            part += f" ({aside}we can repair all but that of {named(unrepaired)})"
        parts.append(part)
    if failing := [row for row in results if row.candidate_fails]:
        parts.append(f"{named(failing)} is not settled, since its proof's algorithm fails")
    if slipped:
        only = "only " * all(row.proof_checked for row in slipped)
        proofs = _verb(slipped, "the proof of {} has", "the proofs of {} have")
        parts.append(f"{proofs.format(named(slipped))} {only}slips of the pen")
    if missing:
        parts.append(f"the paper gives no proof of {named(missing, 'or')}")
    if sentence := "; ".join(parts):
        yield f"{sentence[0].upper()}{sentence[1:]}."


def _where_the_faults_are(faulty: Sequence[Row]) -> str:
    own = [row for row in faulty if row.own(row.faulty_steps)]
    heirs = [row for row in faulty if not row.own(row.faulty_steps)]
    inherit = f"{named(heirs)} {_verb(heirs, 'inherits', 'inherit')}"
    if not own:
        return f"{inherit} faulty steps"
    part = f"there are faulty steps in the printed {_verb(own, 'proof', 'proofs')} of {named(own)}"
    return f"{part}, while {inherit} some" if heirs else part
