"""What a claim is called on."""

from dataclasses import dataclass, field

from reference.model import Starts
from ssx_verify.claims.family import Parameter
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import write
from ssx_verify.model.starts import SparseStarts


@dataclass(frozen=True)
class Case:
    """The arguments of one call of a claim."""

    instance: Instance | None = None
    x: Starts | None = None
    parameters: dict[str, Parameter] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.x is not None:
            object.__setattr__(self, "x", SparseStarts(self.x))

    def lines(self) -> list[str]:
        """x and the parameters, as people read them."""
        listed = [
            f"{k} = {v if isinstance(v, str) else write(v)}" for k, v in self.parameters.items()
        ]
        if self.instance and self.x is not None:
            name = self.instance.name
            entries = [f"x[{name(j)}, t={t}] = {write(a)}" for (j, t), a in sorted(self.x.items())]
            listed.append(", ".join(entries) or "x = 0")
        return listed
