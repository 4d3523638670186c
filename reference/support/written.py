"""A distribution in the form in which one writes it, in Python or in a file."""

from fractions import Fraction

from reference.support.rationals import write


class Writable:
    table: tuple[tuple[int, Fraction], ...]
    hazard: Fraction

    def written(self) -> int | str | dict[str, str]:
        """The shortest form that `Option` reads back."""
        entries = {write(time): write(mass) for time, mass in self.table}
        leftover = Fraction(1) - sum(mass for _, mass in self.table)
        if self.hazard:
            later = {"later": write(leftover)} if entries else {}
            return entries | later | {"geometric": write(self.hazard)}
        if leftover:
            return entries | {"never": write(leftover)} if entries else "never"
        return self.table[0][0] if len(entries) == 1 else entries
