"""The report as one page."""

from ssx_verify.reports.pages import render
from ssx_verify.runner.results import Report


def report_page(report: Report) -> str:
    return render("report.html.j2", report=report)
