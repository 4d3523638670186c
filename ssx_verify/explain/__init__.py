"""The working of a counterexample: how a reader with a pencil recomputes both of its sides.

Once a refutation stands, `recording` calls the claim again and learns the formula of each side.
Each quantity in those formulas is then explained on a `sheet`. No verdict depends on any of this.
"""
