"""Seeded symbolic steps, and an oracle for them that shares no code with the product.

The oracle walks the expression in exact fractions and mpmath's intervals. It tries a proved step
at many points, a limit far along each approach, and a refutation at the point that it names.
"""

import math
import re
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from itertools import product
from random import Random

import sympy
from mpmath import iv
from sympy import Rational, oo

import ssx_verify as ssx
from tests.support.symbolic_steps import SYMBOLS, Undecided

INDEX, DUMMY = sympy.Symbol("i", integer=True), sympy.Symbol("t", real=True)
NUMBERS = [
    *map(Rational, ["1", "1", "2", "2", "3", "-1", "-2", "1/2", "1/3", "-1/2", "5", "1/1000"]),
    sympy.E,
]
VALUES = "0 1 2 3 4 5 8 13 41 1/2 1/3 2/3 5/4 7/3 1/97 1/2000 1/100000007 999/1000 1001/1000 1234"
VALUES = [sign * Fraction(text) for text in VALUES.split() for sign in (1, -1)]


class NoValue(Exception):
    """Undefined, not real, or beyond the oracle."""


def interval(number):
    if isinstance(number, int | Fraction):
        return iv.mpf(number.numerator) / number.denominator
    return number


def both(a, b):
    return (a, b) if type(a) is type(b) else (interval(a), interval(b))


def sign(number):
    """None if an interval holds 0."""
    if isinstance(number, Fraction):
        return (number > 0) - (number < 0)
    return 1 if number.a > 0 else -1 if number.b < 0 else None


def minus(a, b):
    a, b = both(a, b)
    return a - b


def known(answer):
    if answer is None:
        raise NoValue
    return answer


def exponential(number):
    if abs(interval(number)).b > 1e150:
        raise NoValue
    return iv.exp(interval(number))


def power(base, exponent):
    is_whole = isinstance(exponent, Fraction) and exponent.denominator == 1
    if is_whole and abs(exponent) < 50 and (exponent >= 0 or sign(base)):
        return base ** int(exponent)
    if sign(base) == 0 and sign(exponent) == 1:
        return base
    if sign(base) == -1 and is_whole:
        return power(-base, exponent) * (1 - 2 * int(exponent % 2))
    if sign(base) != 1:
        raise NoValue
    return exponential(interval(exponent) * iv.log(interval(base)))


def floor(number):
    if isinstance(number, Fraction):
        return Fraction(math.floor(number))
    if abs(number).b > 1e200:
        raise NoValue
    for guess in (int(number.mid), int(number.mid) - 1):
        if number.a >= guess and number.b < guess + 1:
            return Fraction(guess)
    raise NoValue


def factorial(number):
    if isinstance(number, Fraction) and number.denominator == 1 and 0 <= number < 200:
        return Fraction(math.factorial(int(number)))
    if sign(number) != 1 or interval(number).b > 1e100:
        raise NoValue
    return iv.gamma(interval(number) + 1)


def bounded(function):
    return lambda u: function(interval(u)) if abs(interval(u)).b < 1e200 else known(None)


FUNCTIONS = {
    sympy.Pow: power,
    sympy.exp: exponential,
    sympy.log: lambda u: iv.log(interval(u)) if sign(u) == 1 else known(None),
    sympy.sin: bounded(iv.sin),
    sympy.cos: bounded(iv.cos),
    sympy.atan: lambda u: iv.atan2(interval(u), 1),
    sympy.Abs: abs,
    sympy.sign: lambda u: Fraction(known(sign(u))),
    sympy.floor: floor,
    sympy.ceiling: lambda u: -floor(-u),
    sympy.factorial: factorial,
    type(sympy.E): lambda: iv.exp(1),
    type(sympy.pi): lambda: +iv.pi,
}
PAIRWISE = {
    sympy.Add: lambda a, b: a + b,
    sympy.Mul: lambda a, b: a * b,
    sympy.Max: lambda a, b: a if known(sign(a - b)) > 0 else b,
    sympy.Min: lambda a, b: b if known(sign(a - b)) > 0 else a,
}


def value(formula, point):
    kind = type(formula)
    if formula.is_Rational or formula.is_Symbol:
        return point[formula] if formula.is_Symbol else Fraction(formula.p, formula.q)
    if kind is sympy.Piecewise:
        for branch, test in formula.args:
            if test is sympy.true or (
                test.is_Relational and test.func(known(sign(value(test.lhs - test.rhs, point))), 0)
            ):
                return value(branch, point)
            known(test.is_Relational or None)
    if kind is sympy.Sum and len(formula.limits) == 1:
        low, high = (value(end, point) for end in formula.limits[0][1:])
        known(0 <= high - low + 1 < 50 or None)
        indices = map(Fraction, range(int(low), int(high) + 1))
        kind, parts = sympy.Add, [value(formula.function, point | {INDEX: i}) for i in indices]
        parts.append(Fraction(0))
    elif kind in FUNCTIONS or kind in PAIRWISE:
        parts = [value(part, point) for part in formula.args]
    else:
        raise NoValue
    if kind in FUNCTIONS:
        return FUNCTIONS[kind](*parts)
    while len(parts) > 1:
        parts.append(PAIRWISE[kind](*both(parts.pop(), parts.pop())))
    return parts[0]


def formula(random, symbols, depth):
    if depth == 0:
        return random.choice(symbols if random.random() < 0.65 else NUMBERS)
    a, b = (formula(random, symbols, random.randrange(depth)) for _ in range(2))
    c, s = random.choice(NUMBERS[:-2]), random.choice(symbols)
    shapes = [
        *(lambda: a + b, lambda: a - b, lambda: a * b, lambda: a / b) * 3,
        *(lambda: a**c, lambda: a / (1 + b), lambda: sympy.exp(-a), lambda: sympy.exp(a)),
        *(lambda: sympy.log(a), lambda: sympy.log(1 + a), lambda: sympy.sqrt(a), lambda: c**s),
        *(lambda: (1 + c * a / s) ** s, lambda: a**s, lambda: abs(a), lambda: sympy.floor(a)),
        *(lambda: sympy.Max(a, b), lambda: sympy.Min(a, b), lambda: sympy.ceiling(a / 2)),
        *(lambda: sympy.sin(a), lambda: sympy.cos(a), lambda: sympy.atan(a)),
        *(lambda: sympy.Piecewise((a, s <= c), (b, True)), lambda: sympy.factorial(s)),
    ]
    return random.choice(shapes)()


def step(seed):
    """A name and arguments. Many are true, or false only at an edge."""
    random = Random(seed)
    symbols = [SYMBOLS[name] for name in random.sample("xapnmjv", random.choice([1, 1, 2]))]
    first, other = (formula(random, symbols, random.randint(1, 3)) for _ in range(2))
    s, kind = symbols[0], random.random()
    if kind < 0.06:
        top = SYMBOLS[random.choice("nm")]
        base = random.choice([*NUMBERS[:-2], SYMBOLS["a"], SYMBOLS["x"]])
        total = sympy.Sum(
            INDEX ** random.randrange(3) * base**INDEX, (INDEX, random.randrange(3), top)
        )
        closed = total.doit()
        generic = closed.replace(sympy.Piecewise, lambda *branches: branches[-1][0])
        return "identity", (total, random.choice([closed, generic, closed.subs(top, top + 1)]))
    if kind < 0.3:
        # Rewriting as if every symbol were positive and large is right only sometimes.
        large = {x: 3 + sympy.Dummy(positive=True, integer=x.is_integer) for x in symbols}
        back = {formula - 3: x - 3 for x, formula in large.items()}
        rewritten = random.choice(
            [
                lambda: first.subs(large).subs(back),
                lambda: sympy.expand(first, force=True),
                lambda: sympy.powdenest(sympy.together(first), force=True),
                lambda: sympy.logcombine(sympy.expand(first * other), force=True) / other,
                lambda: sympy.together(first + other) - other,
            ]
        )
        return "identity", (first, rewritten())
    if kind < 0.65:
        at = random.choice([0, 1, 1, 2])
        tangent = first.subs(s, at) + first.diff(s).subs(s, at) * (s - at)
        right = random.choice([other, 0, 0, 1, first.subs(s, at), tangent, tangent, first**2])
        return "no_less", random.choice([(first, right), (right, first)])
    side = -1 if s.is_negative else 1
    point = side * oo if s.is_integer else random.choice([side * oo, side * oo, 0, 0, side])
    generic = {x: Fraction(-1 if x.is_negative else 1) for x in symbols}
    far = interval(value(first, generic | {s: approach(s, point, 60)[0]}))
    target = (
        Rational(str(float(far.mid))).limit_denominator(1000)
        if abs(far).b < 1e6
        else sign(far) * oo
    )
    for constant in (sympy.exp(c) for c in NUMBERS[:-2]):
        target = constant if abs(far - float(constant)).b < 1e-9 else target
    return "tends_to", (first, s, point, random.choice([target] * 6 + [0, 1, symbols[-1] - s]))


def allows(symbol, number):
    return sympy.check_assumptions(Rational(number), against=symbol)


def approach(symbol, point, digits):
    """Values near the point, from each side and of each remainder, in a fixed order."""
    far = [Fraction(10**digits + rest) for rest in range(4)]
    if point in (oo, -oo):
        return [number * int(sympy.sign(point)) for number in far]
    near = (Fraction(int(point)) + side / far[0] for side in (1, -1))
    return [number for number in near if allows(symbol, number)]


def distances(arguments, point):
    """For each approach, whether the oracle sees it close in on the target."""
    expression, symbol, place, target = arguments
    for near, nearer in zip(*(approach(symbol, place, digits) for digits in (24, 72)), strict=True):
        with suppress(NoValue):
            first, last = (interval(value(expression, point | {symbol: x})) for x in (near, nearer))
            if target in (oo, -oo):
                way = int(sympy.sign(target))
                yield (way * last).b > 1e6 or (way * (last - first)).b > 1e-18
            else:
                first, last = (abs(x - interval(value(target, point))) for x in (first, last))
                yield last.a < 1e-9 or (first - last).b > 1e-18


def agreement(name, arguments, answer):
    """The oracle's findings: each True where it agrees with the answer, and False where not."""
    symbols = set().union(*(sympy.S(a).free_symbols for a in arguments))
    symbols = sorted(symbols - {arguments[1]} if name == "tends_to" else symbols, key=str)
    arguments = [sympy.S(a) for a in arguments]
    if not hasattr(answer, "holds"):
        points = list(product(*([v for v in VALUES if allows(s, v)] for s in symbols)))
        for values in Random(0).sample(points, min(len(points), 80)):
            point = dict(zip(symbols, values, strict=True))
            with suppress(NoValue):
                if name == "tends_to":
                    yield from distances(arguments, point)
                else:
                    gap = sign(minus(*(value(side, point) for side in arguments)))
                    yield gap in (0, None) or (gap == 1 and name == "no_less")
        return
    point = {SYMBOLS[s]: Fraction(v) for s, v in re.findall(r"(\w) = ([-\d/]+)", answer.where)}
    yield not answer.holds and all(allows(s, v) for s, v in point.items())
    with suppress(NoValue):
        if name == "tends_to":
            found = sympy.sympify(answer.left)
            if seen := list(distances([*arguments[:3], found], point)):
                yield any(seen) and sign(minus(value(found, {}), value(arguments[3], point))) != 0
        else:
            gap = minus(*(value(side, point) for side in arguments))
            yield sign(gap) in ((-1, None) if name == "no_less" else (-1, 1, None))
            yield sign(gap) is not None or abs(gap).b < 1e-150 or gap.delta > 1e-150


def tally(seeds):
    """Counts by (step, verdict), and the steps on which the oracle disagrees."""
    counts, wrong, iv.dps = Counter(), [], 250
    for seed in seeds:
        try:
            name, arguments = step(seed)
        except Exception:  # SymPy or the oracle could not write this one down
            counts["any", "not made"] += 1
            continue
        try:
            answer = getattr(ssx.symbolic, name)(*arguments)
        except (Undecided, ssx.InputError):
            counts[name, "inconclusive"] += 1
            continue
        findings = list(agreement(name, arguments, answer))
        is_refuted = hasattr(answer, "holds")
        counts[name, "refuted" if is_refuted else "proved"] += 1
        counts["any", "beyond the oracle"] += len(findings) == is_refuted
        if not all(findings):
            wrong.append((seed, name, arguments, answer))
    return counts, wrong
