"""Definitions that are this project's own, and no part of the paper."""
