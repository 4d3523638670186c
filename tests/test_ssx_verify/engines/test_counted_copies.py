"""The routes that count identical options or skip idle steps, against the reference."""

from dataclasses import replace

import pytest
from hypothesis import assume, given

import ssx_verify as ssx
from reference import lp, optimum
from ssx_verify.compute import literal
from ssx_verify.compute.supported import MERGED_LP
from ssx_verify.compute.values import lp_value
from ssx_verify.model import work
from ssx_verify.model.context import reference_only
from ssx_verify.model.errors import LimitError
from tests.support.instances import examples, instances


@examples(80)
@given(instances(most_decision_makers=3))
def test_the_merged_lp_has_the_literal_value(instance):
    doubled = replace(instance, options=instance.options * 2)
    assert lp_value(doubled) == lp.lp(doubled).value


@examples(40)
@given(instances(most_options=2, most_decision_makers=2))
def test_the_counted_clairvoyant_is_the_literal_one(instance):
    tripled = replace(instance, options=(*instance.options, instance.options[0]))
    try:
        with work.metered(3_000):
            literally = literal.clairvoyant(tripled)
    except LimitError:
        assume(False)
    assert ssx.value(tripled, "clairvoyant") == literally


@examples(60)
@given(instances(most_options=3))
def test_a_long_wait_is_one_step_of_the_sweep(instance):
    def stretched(option):
        table = {4 * time: chance for time, chance in option.expiry.table}
        expiry = table | {"never": option.expiry.leftover}
        changes = {4 * time: value for time, value in option.value_from}
        return replace(option, expiry=expiry, release=4 * option.release - 3, value_from=changes)

    sparse = replace(instance, options=tuple(map(stretched, instance.options)))
    for idle in (False, True):
        assert ssx.optimum(sparse, idle=idle) == optimum.optimum(sparse, idle)
        assert ssx.optimum(sparse, idle=idle, exact=False) == pytest.approx(
            optimum.optimum(sparse, idle)
        )


def test_the_merged_lp_is_named_where_it_stands_in():
    crowd = ssx.Instance([ssx.Option(1, {1: "99/100", 40: "1/100"}, "never")] * 100)
    with reference_only() as stand_ins:
        assert lp_value(crowd) == 100
    assert stand_ins == {MERGED_LP}


def test_work_does_not_depend_on_what_is_remembered():
    instance = ssx.Instance([ssx.Option(17, 3, {5: "1/7", 31: "6/7"}), ssx.Option(19, 2, 23)])

    def done(allowed):
        with work.metered(allowed) as meter:
            try:
                ssx.optimum(instance, idle=True)
            except LimitError:
                return "stopped", meter.done
        return "finished", meter.done

    first = [done(30), done(10**6)]
    assert [done(30), done(10**6)] == first
    assert [word for word, _ in first] == ["stopped", "finished"]
