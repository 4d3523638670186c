"""Planted faults, which show that the checks can fail. Run `python -m tests.faults`."""
