"""A Hypothesis strategy for small instances that mix every extension of the model."""

from fractions import Fraction

from hypothesis import settings
from hypothesis import strategies as st

from ssx_verify.model.instance import Instance, Option


def examples(count):
    return settings(derandomize=True, database=None, deadline=None, max_examples=count)


def _fractions(most):
    return st.builds(Fraction, st.integers(0, most), st.sampled_from([1, 1, 2, 3]))


@st.composite
def _tables(draw, keys):
    weights = draw(st.dictionaries(keys, st.integers(1, 4), min_size=1, max_size=4))
    return {key: Fraction(weight, sum(weights.values())) for key, weight in weights.items()}


@st.composite
def _expiries(draw):
    table = draw(_tables(st.sampled_from([2, 3, 4, 5, 7, 9, "never"])))
    if "never" in table and draw(st.booleans()):
        table["later"] = table.pop("never")
        table["geometric"] = draw(st.sampled_from(["1/2", "1/10", "2/3"]))
    return table


@st.composite
def instances(draw, most_options=4, most_decision_makers=1):
    """Each extension is in about a third of them, and some options are copies of earlier ones."""
    extensions = {
        "deadline": st.none() | st.integers(1, 10),
        "release": st.integers(1, 5),
        "value_from": st.dictionaries(st.integers(2, 7), _fractions(9), max_size=2),
        "weight": _fractions(4),
    }
    used = {name: field for name, field in extensions.items() if draw(st.integers(0, 2)) == 2}
    fresh = st.builds(Option, _fractions(6), _tables(st.integers(1, 4)), _expiries(), **used)
    options = [draw(fresh)]
    for _ in range(most_options - 1 - draw(st.integers(0, most_options - 1))):
        copy = draw(st.integers(0, 3)) == 3
        options.append(draw(st.sampled_from(options) if copy else fresh))
    capacity = draw(_fractions(6)) if "weight" in used else None
    return Instance(options, capacity, decision_makers=draw(st.integers(1, most_decision_makers)))
