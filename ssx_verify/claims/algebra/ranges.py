"""What the symbols range over: pieces that cover it all, for a proof, and points, to refute."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import combinations, islice, pairwise, product
from math import lcm, prod
from random import Random
from typing import Any

import sympy
from sympy import Rational

from ssx_verify.claims.algebra import reading, signs, sums
from ssx_verify.claims.algebra.balls import ARGUMENTS, DEFINITIONS, Expression, real_roots
from ssx_verify.claims.algebra.forms import ANY, NOT_NEGATIVE, POSITIVE, Form
from ssx_verify.claims.numbers import Undecided

Point = dict[Expression, Expression]
MOST_PIECES, MOST_PERIOD, MOST_POINTS = 100, 12, 400

# A piece of a range is a formula in one of these, which takes all values of its kind.
_ABOVE, _FROM, _COUNT, _INTEGER, _REAL, _COMPLEX = sympy.symbols("s:6", cls=sympy.Dummy)
_KINDS: dict[Expression, dict[str, Any]] = {
    _ABOVE: {"signs": POSITIVE},
    _FROM: {"signs": NOT_NEGATIVE},
    _COUNT: {"signs": NOT_NEGATIVE, "is_whole": True},
    _INTEGER: {"signs": ANY, "is_whole": True},
    _REAL: {"signs": ANY},
    _COMPLEX: {"signs": ANY, "is_real": False},
}
_FIRST = "1 2 0 1/2 1/10 10 -1 1000 3 4 5 6 7 3/2 9/10 11/10 30 100 1/1000 1e-9 1e-30 1e6 1e12 1e30"
_TRIED = [Rational(text) for text in _FIRST.split()]
_TRIED += [-value for value in _TRIED if value not in (-1, 0, 1)]

# The assumptions that `approaches` respects. Others, such as prime, may rule out one of its ways.
_RESPECTED = "complex real rational integer even odd nonzero nonnegative nonpositive"


def reader(pieces: Mapping[Expression, Any]) -> reading.Reader:
    algebra, values = reading.FullAlgebra(), {}
    for symbol, piece in pieces.items():
        formula = sympy.sympify(piece)
        fresh = {kind: algebra.variable(**_KINDS[kind]) for kind in formula.free_symbols}
        values[symbol] = reading.Reader(algebra, fresh)(formula)
    return reading.Reader(algebra, values)


def _side(symbol: Expression) -> int:
    return 1 if symbol.is_nonnegative else -1 if symbol.is_nonpositive else 0


def whole(symbols: Iterable[Expression]) -> Point:
    """One piece for each symbol."""

    def piece(symbol: Expression) -> Expression:
        side, step = _side(symbol), 2 if symbol.is_even or symbol.is_odd else 1
        if symbol.is_integer:
            first = 1 if symbol.is_odd else step if symbol.is_nonzero and side else 0
            return side * (first + step * _COUNT) if side else first + step * _INTEGER
        if side:
            return side * (_ABOVE if symbol.is_nonzero else _FROM)
        return _REAL if symbol.is_real else _COMPLEX

    return {symbol: piece(symbol) for symbol in sorted(symbols, key=str)}


def _allows(symbol: Expression, value: Expression) -> bool:
    return bool(sympy.check_assumptions(value, against=symbol))


def _period(formulas: list[Expression], symbol: Expression) -> int:
    """A step of the whole symbol that may do away with floors and with powers of -1."""
    steps = [2 if symbol.is_even or symbol.is_odd else 1]
    for part in set().union(*(formula.atoms(sympy.Function, sympy.Pow) for formula in formulas)):
        if isinstance(part, sympy.floor | sympy.ceiling | sympy.Mod) and part.has(symbol):
            quotient = part.args[0] / prod(part.args[1:])
            steps += [int(c.q) for c in quotient.atoms(Rational)]
        elif part.is_Pow and part.base.is_negative and part.exp.has(symbol):
            steps.append(2)
    return lcm(*steps) if lcm(*steps) <= MOST_PERIOD else steps[0]


def _crossings(formulas: list[Expression], symbol: Expression) -> Iterator[Any]:
    """Polynomials in the symbol, at whose roots a part of a formula may change its sign."""
    parts = {formulas[0] - formulas[-1]}
    for formula in formulas:
        parts |= formula.atoms(sympy.Add) | {a.lhs - a.rhs for a in formula.atoms(sympy.Rel)}
        for extreme in formula.atoms(sympy.Max, sympy.Min):
            parts |= {a - b for a, b in combinations(extreme.args, 2)}
    for part in sorted(parts, key=sympy.default_sort_key):
        if part.free_symbols == {symbol} and part.is_rational_function(symbol):
            with suppress(Undecided, ZeroDivisionError):
                for half in reader({symbol: _REAL})(part).halves():
                    if len(half.atoms) == 1 and half.variables and half.top.total_degree() < 100:
                        yield signs.coefficients(half)


def _cut(formulas: list[Expression], symbol: Expression, finely: bool) -> list[Expression]:
    """The symbol's range, cut at 0; or also at 1, and where a part of a formula is 0."""
    if not symbol.is_real:
        return [_COMPLEX]
    cuts, side = {Rational(0)}, _side(symbol)
    if finely:
        roots = (root for crossing in _crossings(formulas, symbol) for root, _ in crossing.roots())
        cuts |= {Rational(1), *(Rational(int(root.p), int(root.q)) for root in roots)}
    ends = sorted(cut for cut in cuts if cut * side >= 0)
    if symbol.is_integer:
        low, high = max(int(ends[0]), -MOST_PERIOD), min(int(ends[-1]) + finely, MOST_PERIOD)
        period, between, ends = (
            _period(formulas, symbol),
            [],
            list(map(Rational, range(low, high + 1))),
        )
        beyond = [rest + 1 + period * _COUNT for rest in range(period)]
    else:
        between, beyond = [a + (b - a) * _ABOVE / (1 + _ABOVE) for a, b in pairwise(ends)], [_ABOVE]
    tails = [ends[-1] + far for far in beyond if side >= 0] + [
        ends[0] - far for far in beyond if side <= 0
    ]
    pieces = [*ends, *between, *tails]
    return [piece for piece in pieces if not _is_outside(symbol, piece)]


def _is_outside(symbol: Expression, piece: Expression) -> bool:
    if piece == 0 and symbol.is_nonzero:
        return True
    return bool(symbol.is_even or symbol.is_odd) and piece.subs(_COUNT, 0).is_even != symbol.is_even


def covered(
    prove: Callable[[reading.Reader], bool], formulas: list[Expression], but: Expression = None
) -> list[bool | None]:
    """What `prove` gives on pieces that cover all values; None where a formula is not defined."""
    first = whole(set().union(*(formula.free_symbols for formula in formulas)) - {but})

    def on(pieces: Iterable[Expression]) -> bool | None:
        with suppress(ZeroDivisionError):
            return prove(reader(dict(zip(first, pieces, strict=True))))
        return None

    try:
        return [on(first.values())]
    except Undecided:
        for finely in (False, True) if first else ():
            cut = [_cut(formulas, symbol, finely) for symbol in first]
            if 1 < prod(map(len, cut)) <= MOST_PIECES:
                with suppress(Undecided):
                    return [on(pieces) for pieces in product(*cut)]
        raise


def points(formulas: list[Expression], but: Expression = None) -> Iterator[Point]:
    """Simple values first; then the edges of each range, and places near where a part is 0."""
    symbols = sorted(set().union(*(formula.free_symbols for formula in formulas)) - {but}, key=str)
    allowed = []
    for symbol in symbols:
        roots = (root for crossing in _crossings(formulas, symbol) for root in real_roots(crossing))
        near = sorted({Rational(str(root.mid().fmpq())).limit_denominator(10**9) for root in roots})
        near += [(a + b) / 2 for a, b in pairwise([0, *near])]
        near += [v for x in near for v in (x // 1, x // 1 + 1, x * 999 / 1000, x * 1001 / 1000)]
        allowed.append([value for value in dict.fromkeys(_TRIED + near) if _allows(symbol, value)])
    random, tried = Random(0), dict.fromkeys(islice(product(*(v[:3] for v in allowed)), 27))
    if prod(map(len, allowed)) <= MOST_POINTS:
        tried |= dict.fromkeys(product(*allowed))
    else:
        tried |= {tuple(map(random.choice, allowed)): None for _ in range(MOST_POINTS)}
    return (dict(zip(symbols, values, strict=True)) for values in tried)


def approaches(
    read: reading.Reader, expression: Expression, symbol: Expression, point: Expression
) -> Iterator[tuple[int, int, int, str]]:
    """Each way to reach the point: the side, a period and a remainder, and words for it."""
    side, facts = _side(symbol), symbol.assumptions0
    respected = {fact: True for fact in _RESPECTED.split() if facts.get(fact)}
    if symbol.is_zero or sympy.Dummy(**respected).assumptions0 != facts:
        raise Undecided(
            f"there is no sound method here for a limit under the assumptions on {symbol}"
        )
    if point in (sympy.oo, -sympy.oo) and side * sympy.sign(point) >= 0:
        period = _period([expression], symbol) if symbol.is_integer else 1
        for rest in range(period):
            if not _is_outside(symbol, Rational(period + rest)):
                words = f" through {sympy.sign(point) * (period * sympy.Symbol('j') + rest)}"
                yield -int(sympy.sign(point)), period, rest, words * (period > 1)
        return
    centre: Form | None = None if point.is_infinite or symbol.is_integer else read(point)
    if (
        centre is None
        or (symbol.is_real and not centre.is_real)
        or not signs.of(centre * side) <= NOT_NEGATIVE
    ):
        raise Undecided(f"the values of {symbol} do not come ever closer to {point}")
    if side and not centre:
        yield side, 1, 0, ""
    elif side and 0 in signs.of(centre):
        raise Undecided(f"{point} may be at the edge of the range of {symbol}")
    else:
        yield from ((1, 1, 0, " from above"), (-1, 1, 0, " from below"))


def is_meromorphic(
    read: reading.Reader, part: Expression, z: Expression, point: Expression
) -> bool:
    """Whether it is known to be so at the point. Then one direction gives the limit from all."""
    kind = type(part)

    def tends(inner: Expression, wanted: Callable[[Form], bool] = lambda _: True) -> bool:
        value = sums.limit(read, inner, z, point, 1)
        return isinstance(value, Form) and wanted(value)

    if part == z or not part.has(z):
        return True
    if kind in DEFINITIONS:
        written_out = DEFINITIONS[kind].xreplace(dict(zip(ARGUMENTS, part.args, strict=False)))
        return is_meromorphic(read, written_out, z, point)
    if not all(is_meromorphic(read, inner, z, point) for inner in part.args):
        return False
    if kind is sympy.Pow:
        if not part.exp.has(z) and read(part.exp).is_whole:
            return True
        is_off_the_cut = tends(part.base, lambda value: value.signs == POSITIVE)
        return is_off_the_cut and tends(part.exp * sympy.log(part.base))
    if kind is sympy.log:
        return all(tends(inner, lambda value: value.signs == POSITIVE) for inner in part.args)
    if kind is sympy.atan:
        return tends(part.args[0], lambda value: value.is_real)
    if kind in (sympy.exp, sympy.sin, sympy.cos, sympy.erf, sympy.gamma):
        return tends(part.args[0])
    return kind in (sympy.Add, sympy.Mul)
