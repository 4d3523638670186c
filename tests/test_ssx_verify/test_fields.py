"""No field of an option or an instance can be dropped or ignored in silence.

A new field fails here until it is in the table of fields and has an example below. The example
then goes through every way in which an instance is copied, stored, shown and valued.
"""

import dataclasses
import inspect
import pickle

import pytest

import ssx_verify as ssx
from reference import model
from ssx_verify.compute import supported
from ssx_verify.compute.exports.prism import to_prism
from ssx_verify.model.context import reference_only, using
from ssx_verify.model.fields import BASIC_FIELDS, INSTANCE_FIELDS, OPTION_FIELDS

FIRST = ssx.Option(5, {1: "1/2", 2: "1/2"}, {2: "1/2", 4: "1/2"})
OTHERS = [ssx.Option(2, 1, 2), ssx.Option(3, 2, {2: "1/3", 3: "2/3"}), ssx.Option(1, 1, 5)]
PLAIN = ssx.Instance([FIRST, *OTHERS])
# For each field, an instance and a value of that field which changes what can be earned on it.
EXAMPLES = {
    "value": (PLAIN, 7),
    "service": (PLAIN, 3),
    "expiry": (PLAIN, "never"),
    "deadline": (PLAIN, 2),
    "weight": (PLAIN.replace(capacity=2), 2),
    "release": (PLAIN, 3),
    "value_from": (PLAIN, {2: 40}),
    "capacity": (PLAIN, 1),
    "decision_makers": (PLAIN, 2),
}
NAMES = [name for name in (*OPTION_FIELDS, *INSTANCE_FIELDS) if name != "name"]
VALUES = "optimum", "optimum_idle", "greedy", "lp", "clairvoyant", "attenuated", "priced"


def without_and_with(name):
    instance, given = EXAMPLES[name]
    if name in INSTANCE_FIELDS:
        return instance, instance.replace(**{name: given})
    return instance, instance.replace(options=[FIRST.replace(**{name: given}), *OTHERS])


def values(instance):
    return [ssx.value(instance, policy) for policy in VALUES]


@pytest.mark.parametrize(
    ("defined", "public", "table"),
    [
        (model.Option, ssx.Option, {*OPTION_FIELDS}),
        (model.Instance, ssx.Instance, {"options", *INSTANCE_FIELDS}),
    ],
)
def test_the_table_has_every_field(defined, public, table):
    assert {field.name for field in dataclasses.fields(defined)} == table
    assert set(inspect.signature(public).parameters) == table


@pytest.mark.parametrize("name", NAMES)
def test_a_field_survives_every_copy_and_shows(name, tmp_path):
    before, instance = without_and_with(name)
    ssx.save(instance, tmp_path / "instance.json")
    renamed = instance.replace(options=[o.replace(name="n").unnamed for o in instance.options])
    copies = [ssx.load(tmp_path / "instance.json"), pickle.loads(pickle.dumps(instance)), renamed]
    copies.append(eval(repr(instance), {"Instance": ssx.Instance, "Option": ssx.Option}))
    assert all(copy == instance != before and hash(copy) == hash(instance) for copy in copies)
    assert instance._repr_html_() != before._repr_html_()
    assert name in BASIC_FIELDS | instance.extensions


@pytest.mark.parametrize("name", NAMES)
def test_a_field_counts_alike_in_the_reference_and_in_fast_code(name):
    before, instance = without_and_with(name)
    with reference_only() as stand_ins:
        exact = values(instance)
    assert not stand_ins
    assert values(instance) == exact != values(before)
    assert ssx.lp(instance, exact=False).value == pytest.approx(exact[VALUES.index("lp")])
    estimate = ssx.simulate(instance, "greedy", runs=4000)
    assert estimate.mean == pytest.approx(exact[VALUES.index("greedy")], rel=0.03)
    assert (
        to_prism(instance.replace(decision_makers=1)) != to_prism(before)
        or name == "decision_makers"
    )


def test_fast_code_does_not_touch_a_field_that_it_does_not_know(monkeypatch):
    instance = PLAIN.replace(options=[FIRST.replace(release=2, value=11), *OTHERS])
    for engine, known in supported.SUPPORTED.items():
        monkeypatch.setitem(supported.SUPPORTED, engine, known - {"release"})
    with using(stand_ins=(engines := set())):
        values(instance)
        assert not engines
        values(PLAIN)
        assert len(engines) == 4
    for job in (to_prism, lambda i: ssx.simulate(i, "greedy")):
        with pytest.raises(ssx.InputError, match="does not take release"):
            job(instance)


def test_replace_checks_what_it_is_given():
    with pytest.raises(ssx.InputError, match="no field 'worth'; there are: value, service"):
        FIRST.replace(worth=1)
    with pytest.raises(ssx.InputError, match="value: must not be negative"):
        FIRST.replace(value=-1)
