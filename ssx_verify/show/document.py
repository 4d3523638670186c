"""The report as JSON."""

from typing import Any

from ssx_verify.claims.claims import Claim
from ssx_verify.claims.results import Report, Result, Trend
from ssx_verify.files.documents import FORMAT
from ssx_verify.files.instances import instance_document
from ssx_verify.files.witnesses import finding_document
from ssx_verify.judge.assessment import Assessment
from ssx_verify.judge.conclusions import StatementResult
from ssx_verify.judge.formal.statements import statements_of
from ssx_verify.judge.standing import Standing, standings


def witness_path(result: Result) -> str:
    return f"witnesses/{result.claim.id}.json"


def notebook_path(result: Result) -> str:
    return f"notebooks/{result.claim.id}.ipynb"


def claim_document(claim: Claim) -> dict[str, Any]:
    return {
        "id": claim.id,
        "paper": claim.paper,
        "expected": claim.expect,
        "kind": claim.kind,
        "ours": claim.ours,
        "title": claim.title,
        "statement": claim.statement,
        "caveat": claim.caveat,
        "uses": list(claim.uses),
        "repairs": list(claim.repairs),
        "formal": _formal_document(claim),
    }


def proof_command(claim: Claim) -> str:
    return f"ssx-verify check {claim.id} --proofs"


def _formal_document(claim: Claim) -> dict[str, Any] | None:
    names = [statement.name for statement in statements_of(claim)]
    return {"statements": names, "command": proof_command(claim)} if names else None


def report_document(report: Report) -> dict[str, Any]:
    standing, assessment = standings(report.results), Assessment(report)
    return {
        "format": FORMAT,
        "seed": report.seed,
        "effort": report.effort,
        "fresh": report.fresh,
        "blind": report.blind,
        "versions": report.versions,
        **({"instance": instance_document(report.instance)} if report.instance else {}),
        "bottom_line": " ".join(assessment.bottom_line),
        "statements": [_statement_document(s, assessment) for s in assessment.statements.values()],
        "claims": [_entry(result, standing[result.claim.id]) for result in report.results],
    }


def _statement_document(row: StatementResult, assessment: Assessment) -> dict[str, Any]:
    plain = assessment.paper.plain
    return {
        "paper": row.name,
        "says": plain(row.statement.says),
        "conclusion": row.conclusion,
        "grounds": plain(row.grounds),
        "proof": row.proof,
        "faults": [fault.claim.id for fault in row.faults],
        "changes": list(map(plain, assessment.changes(row.name))),
        "caveat": plain(row.caveats),
        "claims": [result.claim.id for result in row.results],
    }


def _trend_document(trend: Trend) -> dict[str, Any]:
    points = [{"size": size, "slack": slack} for size, slack in trend.points]
    return {"measure": trend.measure, "points": points, "falling_at": trend.falling_at}


def _entry(result: Result, standing: Standing) -> dict[str, Any]:
    outcome = result.outcome
    return claim_document(result.claim) | {
        "verdict": result.verdict,
        "as_expected": result.as_expected,
        "standing": standing.key,
        "instances": result.instances,
        "evidence": [evidence._asdict() for evidence in outcome.evidence],
        "witness": witness_path(result) if result.witness else None,
        "notebook": notebook_path(result) if result.witness else None,
        "worst": outcome.worst and finding_document(outcome.worst),
        "tightest": outcome.tightest and finding_document(outcome.tightest),
        "reach": outcome.reach or None,
        "trends": [_trend_document(trend) for trend in outcome.trends],
        "confirmed_by": outcome.confirmed_by,
        "trouble": outcome.trouble,
        "reason": outcome.reason or None,
    }
