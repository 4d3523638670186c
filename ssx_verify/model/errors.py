"""What can go wrong on the caller's side."""


class InputError(ValueError):
    """Bad input. The message names the place and the cause."""


class PolicyError(InputError):
    """A policy broke the rules of the process."""


class LimitError(InputError):
    """The job is too large to finish under the current limit.

    `remedies` name what would finish. They are None if the message is complete without advice.
    """

    def __init__(self, problem: str, remedies: tuple[str, ...] | None = None) -> None:
        super().__init__(problem, remedies)
        self.problem, self.remedies = problem, remedies

    def __str__(self) -> str:
        if self.remedies is None:
            return self.problem
        advice = f"Try {', or '.join(self.remedies)}, or raise" if self.remedies else "Raise"
        return f"{self.problem} {advice} the limit with --limit FACTOR."

    def advising(self, *remedies: str) -> "LimitError":
        """The same limit, for a caller who knows better what would finish."""
        return self if self.remedies is None else LimitError(self.problem, remedies)


class Note(UserWarning):
    """Input was accepted, after a change that its author should know of."""
