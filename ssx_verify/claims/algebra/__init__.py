"""Sound methods for formulas, listed in docs/symbolic.md. SymPy holds the input and may propose.

`reading` turns a SymPy expression into a `Form`, and `signs`, `limits` and `sums` reason on forms.
"""
