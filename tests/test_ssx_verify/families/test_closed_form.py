"""Closed forms of given families. Each expected form was worked out on paper."""

from fractions import Fraction

import pytest
import sympy
from sympy import Rational, exp

import ssx_verify as ssx
from ssx_verify import Instance, Option
from ssx_verify.finding.families.patterns import K
from tests.support.tex import compiled


def alike(k):
    return Instance([Option(1, 1, 2)] * k)


def blocked(k):
    return Instance([Option(1, k, 2)] + [Option(1, 1, k + 1)] * k)


def two_lengths(k):
    return Instance([Option(k, 1, k + 1), Option(1, k, 2)])


def coin(factor):
    return ssx.Rounding(lambda offer: Fraction(factor) * offer.x / (offer.survival * offer.f))


def cheapest(instance, time, available):
    return min(available, key=lambda j: instance.options[j].value)


def late_start(k):
    instance = Instance([Option(1, 2, 2), Option(1, 1, {2: 1 - Fraction(1, k), 3: Fraction(1, k)})])
    return instance, {(0, 1): 1 - Fraction(1, k), (1, 2): Fraction(1, k)}


def in_a_loop(k):
    return Instance([Option(1, 1, 2) for _ in range(k)])


def falling(k):
    return Instance([Option(1, k, 2), *(Option(Fraction(1, i), 1, k + 1) for i in range(1, k + 1))])


def unequal(k):
    return Instance([Option(1, 1, 2), Option(k, 1, 2)])


def hit(c):
    """The chance that one of k coins, each c/k, shows heads; and its limit."""
    return 1 - (1 - Rational(c) / K) ** K, 1 - exp(-Rational(c))


@pytest.mark.parametrize(
    ("family", "sides", "ratio", "limit", "status"),
    [
        (blocked, ("greedy", "optimum"), 1 / K, 0, "proved"),
        (alike, ("algorithm1", "lp"), *hit("1/2"), "proved"),
        (two_lengths, ("safe", "lp"), (2 * K - 1) / (K**2 + K - 1), 0, "proved"),
        (unequal, (cheapest, "lp"), 1 / K, 0, "proved"),
        (
            late_start,
            (coin("3/5"), "optimum"),
            (3 - 1 / K + 3 / K**2) / 5,
            Rational(3, 5),
            "proved",
        ),
        (in_a_loop, (coin("57/100"), "lp"), *hit("57/100"), "confirmed"),
        (falling, ("greedy", "optimum"), 1 / sympy.harmonic(K), 0, "confirmed"),
    ],
)
def test_known_forms(family, sides, ratio, limit, status):
    found = ssx.closed_form(family, *sides)
    assert (found.status, found.limit) == (status, limit)
    assert all((found.ratio - ratio).subs(K, k) == 0 for k in range(found.holds_from, 40))
    above, below = (ssx.value(found.instance(7), side, x=found.x(7)) for side in sides)
    assert above / below == ratio.subs(K, 7)


@pytest.mark.parametrize("opaque", [False, True])
def test_a_family_that_changes_its_ways_late_gets_its_last_form(opaque):
    def family(k):
        return Instance([Option(70, 1, 2), Option(int(k) if opaque else k, 2 * k, 2)])

    found = ssx.closed_form(family, "greedy_by_ratio", "optimum")
    assert (found.ratio, found.holds_from, found.limit) == (70 / K, 70, 0)
    assert found.status == ("confirmed" if opaque else "proved")


def test_no_form_is_given_while_a_large_constant_hides_k():
    def family(k):  # the ratio is 1 up to k = 10^5, and then falls to 0
        return Instance([Option(10**5, k, 2), *(Option(1, 1, k + 1) for _ in range(k))])

    assert ssx.closed_form(family, "greedy", "optimum").ratio is None


def test_an_exception_at_one_k_is_not_proved_away():
    def family(k):
        return Instance([Option(1, 1, 2), Option(2 if k == 777 else k, k, 2)])

    assert ssx.closed_form(family, "greedy_by_ratio", "optimum").holds_from == 778


def test_a_policy_that_looks_k_up_in_a_set_is_not_proved():
    def superstitious(instance, time, available):
        return available[-1 if instance.options[1].value in {777, 778} else 0]

    found = ssx.closed_form(
        lambda k: Instance([Option(1, 1, 2), Option(k, 1, 2)]), superstitious, "lp"
    )
    assert (found.ratio, found.status) == (1 / K, "confirmed")
    assert "no proof" in repr(found)


def by_room(instance, time, available, room=None):
    return 1 if room is not None and room > 5000 else 0


def by_history(instance, time, available, history=None):
    return 1 if history is not None and instance.capacity > 5000 else 0


def by_name(instance, time, available):
    return 1 if instance.options[1].name == "small" and instance.capacity > 5000 else 0


def by_equality(instance, time, available):
    return 1 if instance.options[0] == Option(10_000, 1, 2) else 0


@pytest.mark.parametrize("policy", [by_room, by_name, by_history, by_equality])
def test_a_proof_shows_a_policy_what_a_run_would(policy):
    def family(k):
        return Instance([Option(2 * k, 1, 2), Option(k, 1, 2, name="small")], capacity=k)

    found = ssx.closed_form(family, policy, "optimum")
    if policy in (by_room, by_name):
        assert (found.status, found.ratio, found.holds_from) == ("proved", Rational(1, 2), 5001)
    else:
        assert found.status != "proved"


@pytest.mark.parametrize(
    ("is_special", "is_proved"),
    [
        (lambda k: k in {50, 61}, False),
        (lambda k: {50: True}.get(k), False),
        (lambda k: 50 in {k, k + 1}, False),
        (lambda k: str(k) == "50", False),
        (lambda k: k in (49, 50), True),
    ],
)
def test_a_family_that_looks_k_up_is_not_proved(is_special, is_proved):
    def family(k):
        return Instance([Option(3 if is_special(k) else 1, k + 1, 2), Option(2, 1, 2)])

    found = ssx.closed_form(family, lambda instance, time, available: available[0], "optimum")
    assert (found.status == "proved") == is_proved
    assert not is_proved or found.holds_from == 51


def _has_777(table):
    return 777 in table


@pytest.mark.parametrize(
    ("family", "is_proved"),
    [
        (lambda k: Instance([Option(1, {k + 1: 1}, 2), Option(2, 1, 2)]), True),
        (lambda k: Instance([Option(1, s := {k + 1: 1}, 2), Option(2 + (777 in s), 1, 2)]), False),
        (lambda k: Instance([Option(1, s := {k + 1: 1}, 2), Option(s.get(777, 2), 1, 2)]), False),
        (lambda k: Instance([Option(1, s := {k + 1: 1}, 2), Option(2 + _has_777(s), 1, 2)]), False),
    ],
)
def test_a_table_may_have_k_as_a_time_if_nothing_is_looked_up_in_it(family, is_proved):
    found = ssx.closed_form(family, lambda instance, time, available: available[0], "optimum")
    assert (found.status == "proved") == is_proved


def _replacing_one(k):
    options = [Option(1, 1, k + 1)] * k
    options[0] = Option(1000, k, 2)
    return Instance(options)


def _unpacking(k):
    _, *others = [Option(1, 1, k + 1)] * k
    return Instance([Option(1000, k, 2), *others])


def _counting(k):
    short, count = [Option(1, 1, k + 1)] * k, 0
    for _ in short:
        count += 1
    return Instance([Option(1000, count, 2), *short])


def _appending(k):
    options = [Option(1, 1, k + 1)] * k
    options.append(Option(1000, k, 2))
    return Instance(options)


@pytest.mark.parametrize(
    ("family", "is_proved"),
    [
        (_replacing_one, False),
        (_unpacking, False),
        (_counting, False),
        (lambda k: Instance([Option(1000, len(s := [Option(1, 1, k + 1)] * k), 2), *s]), False),
        (lambda k: Instance([Option(1000, k, 2), *([Option(1, 1, k + 1)] * k)[1:]]), False),
        (lambda k: Instance([Option(1000, k, 2), *[Option(1, 1, k + 1)] * k]), True),
        (_appending, True),
    ],
)
def test_a_list_of_k_copies_is_not_taken_for_a_list_of_one(family, is_proved):
    """Greedy earns 1000 of about k, which shows only past k = 1000."""
    found = ssx.closed_form(family, "greedy", "optimum")
    assert (found.status, found.ratio) == (("proved", 1000 / K) if is_proved else ("numeric", None))


def _late_tail(k):
    late = Option(Fraction(k, k + 10**5), 1, {3: 0, "later": 1, "geometric": Fraction(1, 2)})
    return Instance([Option(Fraction(3, 2), 1, 2, weight=2), Option(1, 2, 2), late], capacity=2)


def _far_apart(k):
    return Instance([Option(30, k, 2)] + [Option(Fraction(1, 30), 1, k + 1) for _ in range(k)])


def _slowly(k):
    return Instance([Option(6, k, 2), *falling(k).options[1:]])


@pytest.mark.parametrize(
    ("family", "sides"),
    [
        (_late_tail, (lambda instance, time, available: available[0], "optimum")),
        (_far_apart, ("greedy", "optimum")),
        (_slowly, ("greedy", "optimum")),
        (
            lambda k: Instance([Option(2, 1, 2)] + [Option(1 + 2 * (k > 5000), 1, 2)] * k),
            ("priced", "lp"),
        ),
        (
            lambda k: Instance([Option(50, 1, 2)] + [Option(Fraction(k, 50), 1, 2)] * k),
            ("algorithm1", "lp"),
        ),
    ],
)
def test_no_form_is_given_for_a_ratio_that_changes_past_the_k_that_were_tried(family, sides):
    assert ssx.closed_form(family, *sides).ratio is None


def test_a_form_that_begins_at_a_huge_k_builds_no_huge_instance():
    found = ssx.closed_form(
        lambda k: Instance([Option(10**12, k, 2)] + [Option(1, 1, k + 1)] * k), "greedy", "optimum"
    )
    assert (found.ratio, found.status) == (10**12 / K, "proved")


def test_a_family_may_assert_that_k_is_large_enough():
    def family(k):
        assert k >= 5
        return Instance([Option(1, 1, 2), Option(10**400 * sympy.prime(k), 1, 2)])

    found = ssx.closed_form(family, "lp", cheapest)
    assert (found.holds_from, found.limit) == (5, float("inf"))
    assert "At k = 5" in repr(found)


def test_the_papers_rounding_is_refused_for_two_decision_makers():
    with pytest.raises(ssx.InputError, match="one decision-maker only"):
        ssx.closed_form(lambda k: alike(k).replace(decision_makers=2), "algorithm1", "lp")


def test_an_order_that_looks_k_up_is_not_proved():
    def family(k):
        x = {(0, 1): Fraction(1, 2), (1, 1): Fraction(1, 2)}
        return Instance([Option(1, 1, 2), Option(k, 1, 2)]), x

    def status(special):
        def order(instance, j, time):
            return -j if instance.options[1].value in special else j

        return ssx.closed_form(family, ssx.Rounding(lambda offer: 1, order=order), "lp").status

    assert (status({777}), status([777])) == ("confirmed", "proved")


def test_a_large_later_value_hides_k_too():
    def family(k):
        late = Option(1, 1, 3, value_from={2: 10**6}, release=2)
        return Instance([late, Option(int(k), 2, 2)])

    assert ssx.closed_form(family, "greedy", "lp").status == "numeric"


@pytest.mark.parametrize(
    ("second", "has_form"),
    [
        (lambda k: 1 + k % 2 * Fraction(1, 2), True),
        (lambda k: 1 + k % 5 * Fraction(1, 5), False),
        (lambda k: 1 if k % 20 else 2, False),
        (lambda k: 1 if k % 100 else 2, False),
        (lambda k: 2 if k % 20 == 16 else 1, False),
    ],
)
def test_a_ratio_that_keeps_swinging_has_no_limit(second, has_form):
    def family(k):
        return Instance([Option(2, 1, 3), Option(second(k), 1, 2)])

    found = ssx.closed_form(family, "greedy", "optimum")
    assert (found.limit, found.ratio is not None) == (None, has_form)
    assert "No limit" in (found._repr_html_() if has_form else repr(found))


def test_with_no_form_there_is_a_table_and_an_extrapolation():
    def family(k):
        return Instance([Option(1, 1, 2), Option(2 + Fraction(1, sympy.prime(k)), 3, 2)])

    found = ssx.closed_form(family, "greedy_by_ratio", "optimum")
    assert (found.ratio, found.status) == (None, "numeric")
    assert found.limit == pytest.approx(0.5, abs=0.01)
    assert "only an extrapolation" in repr(found)


def test_a_claim_with_an_irrational_side():
    @ssx.claim("mine", over=ssx.Family(x="optimal"))
    def mine(instance, x):
        yield ssx.at_least(ssx.algorithm1(instance, x), ssx.exp(-1) * ssx.lp(instance).value)

    found = ssx.closed_form(alike, mine)
    assert ssx.equal(found.limit, sympy.E - exp(Rational(1, 2))).holds


def test_it_prints_as_text_page_and_latex(tmp_path):
    found = ssx.closed_form(alike, "algorithm1", "lp")
    assert "1/k at time 1" in repr(found)
    assert "<svg" in found._repr_html_()
    compiled(found.latex(), tmp_path)


@pytest.mark.parametrize(
    "family",
    [3, lambda: 1, lambda k: k, lambda k: Instance([Option(0, 1, 2)]), lambda k: unequal(1 / k)],
)
def test_what_is_no_family_is_refused(family):
    with pytest.raises(ssx.InputError):
        ssx.closed_form(family, "greedy", "optimum")
