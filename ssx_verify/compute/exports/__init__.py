"""An instance in the languages of other tools, so that they can check our values."""

from ssx_verify.model.instance import Instance


def legend(instance: Instance) -> list[str]:
    """A comment's text for each option. A name is quoted in ASCII, so it cannot end the comment."""
    return [f"option {j} is {instance.name(j)[:60]!a}" for j in range(len(instance))]
