"""The search for the instance on which one value is the smallest share of another."""

from ssx_verify.finding.worst_case.driver import propose, search
from ssx_verify.finding.worst_case.ratio import WorstCase
from ssx_verify.finding.worst_case.stored import Record, records

__all__ = ["Record", "WorstCase", "propose", "records", "search"]
