"""The version of ssx-verify, which the build reads too."""

__version__ = "1.1.0"
