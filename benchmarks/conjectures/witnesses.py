"""A case that breaks each false conjecture. Only the tests read this file; the search never does.

A case is an instance, or an instance with its x, or an instance with its parameters.
"""

from fractions import Fraction as F

from ssx_verify import Instance, Option


def units(count, **more):
    """Options of value 1 and one step each, with just enough time to serve them all."""
    return [Option(1, 1, count + 1, **more)] * count


TUNING = {
    "ties-change-greedy-at-most-fourfold": Instance([Option(1, 5, 2), *units(5)]),
    "waiting-for-each-peak-gets-a-quarter": Instance(units(5, value_from={5: F(11, 10)})),
    "most-urgent-gets-a-two-hundredth": Instance([Option(1, 2, 2), Option(300, 2, 3)]),
    "lp-gap-stays-below-two-by-one-over-20-n": Instance([Option(1, 41, 2), Option(1, 1, 42)]),
    "shortest-first-serves-a-quarter": Instance(
        [Option(1, 5, 2), *[Option(1, {1: F(49, 50), 300: F(1, 50)}, 6)] * 5]
    ),
    "random-choice-gets-a-tenth": Instance([Option(1000, 1, 2), *[Option(1, 1, 2)] * 11]),
    "a-thousandth-more-room-gains-under-half": Instance(units(2, weight=1000), capacity=1999),
    "knapsack-greedy-gets-a-seventh": Instance(
        [Option(F(11, 10), 1, 2, weight=8), *units(8)], capacity=8
    ),
    "more-servers-gain-at-most-fivefold": Instance([Option(1, 1, 2)] * 6, decision_makers=6),
    "proportional-choice-gets-two-fifths": Instance([Option(5, 1, 2), *[Option(1, 1, 2)] * 16]),
    "iid-greedy-loses-three-options": Instance([*[Option(11, 1, 9)] * 4, *[Option(10, 1, 5)] * 4]),
    "geometric-largest-loss-gets-a-fifteenth": Instance(
        [Option(1, 200, {"geometric": F(9, 10)}), Option(20, 1, {"geometric": F(1, 25)})]
    ),
    "separate-queues-keep-over-half": Instance(
        [Option(1000, 1, 2), Option(1, 1, 2), Option(1000, 1, 2)]
    ),
    "nothing-matters-after-time-300": Instance([Option(1, 300, 2), Option(1, 1, 302)]),
    "greedy-loses-log-n": Instance([Option(F(21, 20), 9, 2), *units(9)]),
    "unlikely-survivors-can-be-ignored": Instance(
        [Option(1, 1, {2: F(1999, 2000), 3: F(1, 2000)}, value_from={2: 5000})]
    ),
    "half-of-x-earns-little-over-half": (
        Instance([Option(1, 1, 2)] * 14),
        {(j, 1): F(1, 14) for j in range(14)},
    ),
    "foresight-of-releases-gains-under-double": Instance(
        [Option(1, 3, 2), Option(200, 3, {3: F(199, 200), 4: F(1, 200)}, release=3)]
    ),
    "mean-services-keep-a-fifth": Instance([Option(1, {1: F(99, 100), 600: F(1, 100)}, 7)] * 6),
    "greedy-is-nearly-subadditive": Instance(
        [Option(12, 2, 2), Option(11, 9, 3), *[Option(10, 1, 9)] * 6]
    ),
    "rare-service-times-can-be-ignored": Instance(
        [Option(1, {1: F(100, 101), 7: F(1, 101)}, 7)] * 6
    ),
    "waiting-for-releases-gains-at-most-500": Instance(
        [Option(1, 2, 2), Option(600, 1, 3, release=2)]
    ),
    "better-of-two-greedies-gets-a-fifth": Instance(
        [Option(F(21, 20), 7, 2), *[Option(1, {1: F(99, 100), 800: F(1, 100)}, 7)] * 6]
    ),
    "x-can-be-rounded-down-to-fortieths": (
        Instance([Option(1, 41, 2), Option(1, 1, 42)]),
        {(0, 1): F(40, 41)} | {(1, t): F(1, 41) for t in range(1, 42)},
    ),
    "instant-service-keeps-a-third-of-greedy": Instance(
        [Option(12, 2, 2), Option(11, 9, 3), *[Option(10, 1, 9)] * 6]
    ),
    "lp-is-within-two-options": Instance(
        [Option(1, s, t + e, release=t) for t in (1, 6, 11) for s, e in ((5, 1), (1, 5))]
    ),
    "dropping-an-option-helps-greedy-at-most-sixfold": Instance(
        [Option(F(21, 20), 7, 2), *units(7)]
    ),
    "tiny-x-can-be-dropped": (
        Instance([Option(1, 1, {2: F(2999, 3000), 3: F(1, 3000)}, release=2)]),
        {(0, 2): F(1, 3000)},
    ),
    "best-rate-loses-40-n": Instance([Option(1, 1, 2), Option(81, 82, 2)]),
    "waiting-for-better-values-gains-at-most-300": Instance([Option(1, 1, 3, value_from={2: 400})]),
    "foresight-beats-the-lp-by-at-most-half": Instance(
        [Option(1, {1: F(1, 2), 5: F(1, 2)}, 6)] * 5
    ),
    "better-half-keeps-a-quarter": Instance([*[Option(F(11, 10), 5, 2)] * 5, *units(5)]),
    "one-step-slower-costs-three-options": Instance(units(8)),
    "releases-cost-at-most-sixfold": Instance(units(7, release=7)),
    "two-servers-shrink-the-lp-gap": Instance(
        [*[Option(1, 20, 2)] * 2, Option(1, 1, 21)], decision_makers=2
    ),
    "optimum-is-concave-in-a-large-quota": Instance([Option(5, 6, 2), *units(6)], capacity=4),
}

HELD_OUT = {
    "falling-values-cost-the-lp-at-most-fivefold": Instance(units(6, value_from={2: F(1, 100)})),
    "services-beyond-150-are-all-alike": Instance([Option(1, 151, 2), Option(1, 1, 152)]),
    "optimum-is-nearly-submodular": Instance([Option(1, 1, 2), Option(1, 2, 2), Option(1, 2, 3)]),
    "greedy-gets-a-quarter-of-attenuation": Instance([Option(F(21, 20), 9, 2), *units(9)]),
    "iid-greedy-beats-half-by-a-hair": Instance([Option(10001, 1, 3), Option(10000, 1, 2)]),
    "halving-a-common-hazard-at-most-doubles": (Instance(units(10)), {"hazard": F(9, 10)}),
    "shortest-first-gets-a-thousandth": Instance([Option(1, 1, 2), Option(2000, 2, 2)]),
    "one-pick-lp-gap-is-under-1.98": Instance(
        [Option(1, 1, 2), Option(100, 1, {2: F(99, 100), 3: F(1, 100)}, release=2)]
    ),
    "greedy-loses-root-t": Instance([Option(F(21, 20), 6, 2), *units(6)]),
    "meetable-deadlines-cost-at-most-sixfold": Instance(units(7, deadline=2)),
    "many-options-help-iid-greedy": Instance([*[Option(11, 1, 9)] * 4, *[Option(10, 1, 5)] * 4]),
    "largest-loss-first-gets-an-eightieth": Instance(
        [Option(1, 2, 2), Option(100, 2, 9, value_from={3: F(1, 10)})]
    ),
    "geometric-unit-greedy-gets-0.51": Instance(
        [Option(101, 1, {"geometric": F(1, 200)}), Option(100, 1, {"geometric": F(199, 200)})]
    ),
    "earliest-deadline-serves-a-quarter": Instance(
        [Option(1, 8, 2, deadline=9), *units(9, deadline=10)]
    ),
    "geometric-greedy-gets-a-quarter": Instance(
        [
            Option(F(21, 20), 80, {"geometric": F(1, 20)}),
            *[Option(1, 1, {"geometric": F(1, 20)})] * 6,
        ]
    ),
    "impatient-options-yield-three": Instance([Option(1, 1, {2: F(2, 3), "never": F(1, 3)})] * 8),
    "ignoring-deadlines-keeps-a-hundredth": Instance(
        [Option(v, {1: F(1, 300), 2: F(299, 300)}, 2, deadline=d) for v, d in ((2, 2), (1, 3))]
    ),
    "knapsack-lp-gap-is-under-2.8": Instance(
        [Option(1, 30, 2, weight=1), *[Option(1, 1, 31, weight=51)] * 2], capacity=100
    ),
    "one-step-earlier-deadlines-keep-something": Instance(
        [Option(6000, 1, 2, deadline=2), Option(1, 1, 2, deadline=3)]
    ),
    "second-server-never-halves-greedy": Instance(
        [Option(13, 1, 2), Option(12, 2, 3), *[Option(11, 20, 4)] * 2, *[Option(10, 1, 12)] * 8]
    ),
    "algorithm1-keeps-up-with-attenuation": (
        Instance([Option(1, 1, 2)] * 20),
        {(j, 1): F(1, 20) for j in range(20)},
    ),
    "following-the-largest-x-gets-a-quarter": (
        Instance([Option(1, 10, 2), *[Option(1, 1, 11)] * 5]),
        {(0, 1): F(1, 2)} | {(j, t): F(1, 10) for j in range(1, 6) for t in range(1, 11)},
    ),
    "better-of-value-and-density-gets-a-third": Instance(
        [Option(11, 1, 2, weight=80), *[Option(10, 1, 5, weight=20)] * 4, *[Option(1, 1, 5)] * 4],
        capacity=80,
    ),
    "better-of-two-greedies-packs-0.51": Instance(
        [Option(203, 201, 201), *[Option(200, 200, 202)] * 2]
    ),
    "random-order-serves-two-thirds": Instance([Option(1, 1, expiry) for expiry in range(2, 11)]),
    "lp-solution-is-sparse": Instance([Option(1, 31, 2), Option(1, 1, 32)]),
    "median-expiries-keep-a-quarter": Instance([Option(1, 1, {2: F(1, 2), 9: F(1, 2)})] * 8),
    "doubling-a-value-keeps-a-quarter-of-greedy": Instance([Option(F(3, 5), 6, 2), *units(6)]),
}


INDEPENDENT = {
    "better-of-two-greedies-a-fifth": Instance(
        [Option(F(11, 10), 12, 2), *[Option(1, {1: F(14, 15), 200: F(1, 15)}, 9)] * 8]
    ),
    "iid-value-lottery-a-third": Instance([Option(6, 1, 2), *[Option(1, 1, 2)] * 25]),
    "iid-greedy-regret-four-values": Instance([*[Option(F(11, 10), 1, 11)] * 5, *units(5)]),
    "greedy-loses-twice-log-t": Instance([Option(F(11, 10), 15, 2), *units(12)]),
    "geometric-c-mu-theta-a-twentieth": Instance(
        [Option(1, 1, {"geometric": F(99, 100)}), Option(40, 50, {"geometric": F(99, 100)})]
    ),
    "budget-two-greedies-052": Instance([Option(103, 51, 51), *[Option(100, 50, 52)] * 2]),
    "iid-deadlines-face-value-a-twentieth": Instance(
        [
            Option(11, {1: F(1, 30), 2: F(29, 30)}, 2, deadline=2),
            Option(10, {1: F(1, 30), 2: F(29, 30)}, 2, deadline=3),
        ]
    ),
    "iid-falling-first-ranking-a-fifth": Instance(
        [*[Option(F(11, 10), 1, 7, value_from={2: F(1, 100)})] * 6, *units(6)]
    ),
    "iid-knapsack-value-or-thrift-a-fifth": Instance(
        [
            Option(F(11, 10), 1, 2, weight=6),
            *[Option(F(1, 50), 1, 7, weight=F(1, 100))] * 6,
            *units(6),
        ],
        capacity=6,
    ),
    "geometric-lp-gap-one-minus-1-over-e": Instance(
        [Option(1, 1, {"geometric": F(1, 20)}), Option(1, 60, {"geometric": 1})]
    ),
    "two-servers-lp-gap-0675": Instance(
        [Option(1, 1, 41), *[Option(1, 40, 2)] * 2], decision_makers=2
    ),
    "releases-lp-excess-two-values": Instance(
        [
            *[Option(1, 1, start + 4, release=start) for start in (1, 5, 9)],
            *[Option(1, 4, start + 1, release=start) for start in (1, 5, 9)],
        ]
    ),
    "knapsack-releases-lp-gap-28": Instance(
        [
            Option(1, 1, 2, weight=51),
            Option(1, 1, 3, weight=51, release=2),
            Option(50, 1, {3: F(49, 50), 4: F(1, 50)}, weight=51, release=3),
        ],
        capacity=100,
    ),
    "lp-support-ten-per-option": Instance([Option(1, 1, 25), Option(1, 24, 2)]),
    "large-entries-keep-two-thirds": (
        Instance([Option(1, 1, 31), Option(1, 30, 2)]),
        {(0, t): F(1, 30) for t in range(1, 31)} | {(1, 1): F(29, 30)},
    ),
    "mean-start-order-a-twenty-fifth": (
        Instance([Option(30, 1, 3), Option(1, 2, 2)]),
        {(0, 1): F(1, 2), (0, 2): F(1, 2), (1, 1): F(1, 2)},
    ),
    "halved-x-keeps-at-most-0558": (
        Instance([Option(1, 1, 2)] * 13),
        {(j, 1): F(1, 13) for j in range(13)},
    ),
    "second-server-costs-greedy-half": Instance(
        [*[Option(F(12, 10), 1, 3)] * 2, *[Option(F(11, 10), 10, 3)] * 2, *[Option(1, 1, 11)] * 8]
    ),
    "squared-survival-keeps-a-third": Instance([Option(1, 1, {2: F(7, 8), 12: F(1, 8)})] * 32),
    "tenfold-overruns-keep-070": Instance(units(16)),
    "pruning-small-values-costs-five-eps": (
        Instance([Option(11, 1, 2), *[Option(1, 1, 14)] * 12]),
        {"eps": F(1, 10)},
    ),
    "cardinality-plateau-a-third": Instance([Option(2, 7, 2), *units(7)], capacity=1),
    "start-by-deadline-gains-fivefold": Instance(
        [Option(1, 2**k, "never", deadline=2**k + 1) for k in range(6)]
    ),
    "peak-values-gain-sixfold": Instance([Option(1, 1, 9, value_from={3: 100, 4: 1})] * 7),
}

UNSEEN = {
    "iid-lookahead-gets-three-fifths": Instance([*[Option(F(101, 100), 1, 13)] * 6, *units(6)]),
    "best-fixed-list-gets-seven-eighths": Instance(
        [Option(1, {1: F(1, 2), 2: F(1, 2)}, 2), Option(1, 1, 4), Option(2, 3, 4)]
    ),
    "sure-rollout-of-greedy-gets-a-quarter": Instance(
        [Option(F(11, 10), 20, 12), Option(F(21, 20), 10, 2), *units(9)]
    ),
    "better-of-value-and-urgency-gets-0.51": Instance(
        [*[Option(101, 1, 5)] * 2, *[Option(100, 1, 3)] * 2, Option(1, 1, 2), Option(1, 1, 4)]
    ),
    "best-threshold-gets-a-third": Instance(
        [
            Option(F(1, 100), 1, {2: 1 - F(1, v), 8: F(1, v)}, value_from={2: F(v, 10), 3: v})
            for v in (2, 20, 200, 2000, 20000)
        ]
    ),
    "iid-greedy-gets-a-hundredth-of-never-waiting": Instance(
        [
            Option(2, 2, 4),
            Option(1, 2, 2),
            Option(1, 2, 5, release=4),
            Option(400, 2, 6, release=5),
        ]
    ),
    "four-greedy-servers-get-half-of-one-optimal": Instance(
        [*[Option(F(11, 10), 9, 2)] * 4, *units(9)]
    ),
    "alike-unit-options-get-0.65-of-the-lp": Instance(
        [Option(1, 1, {2: F(10, 11), 3: F(1, 11)}, release=2)] * 11
    ),
    "options-that-x-uses-keep-0.55": (
        Instance([Option(1, 20, 2), Option(1, 1, 21), Option(F(9, 10), 19, 2)]),
        {(0, 1): F(19, 20)} | {(1, t): F(1, 20) for t in range(1, 21)},
    ),
    "drawing-from-x-gets-a-twentieth": (
        Instance([Option(1, 30, 2), Option(100, 1, 31)]),
        {(0, 1): F(29, 30)} | {(1, t): F(1, 30) for t in range(1, 31)},
    ),
    "algorithm1-is-nearly-monotone-in-x": (
        Instance([Option(1, 2, 2), *[Option(10000, 1, 3)] * 8]),
        {(0, 1): F(1, 2)} | {(j, 2): F(1, 16) for j in range(1, 9)},
    ),
    "mean-expiries-overstate-at-most-sixfold": Instance(
        [Option(1, 1, {2: F(49, 50), 300: F(1, 50)})] * 7
    ),
    "half-speed-keeps-a-quarter": Instance(
        [Option(1, s, 34 - 2 * s, release=33 - 2 * s) for s in (16, 8, 4, 2, 1)]
    ),
    "half-as-long-again-gains-at-most-fourfold": Instance(
        [Option(1, s, "never", deadline=s + 1) for s in (1, 2, 6, 18, 54)]
    ),
    "one-class-of-values-keeps-a-third": Instance(
        [Option(v, 1, 10) for v in (8, 4, 4, 2, 2, 2, 1, 1, 1)]
    ),
    "a-third-server-adds-no-more-than-the-second": Instance(
        [*[Option(4, 3, 9)] * 3, *[Option(7, 7, 5)] * 3]
    ),
    "best-split-keeps-nine-tenths-of-pooling": Instance(
        [Option(1, {1: F(3, 4), 8: F(1, 4)}, 9)] * 8
    ),
    "twice-the-room-keeps-a-fifth-of-greedy": Instance(
        [
            Option(F(12, 10), 1, 2, weight=11),
            Option(F(11, 10), 20, 3, weight=12),
            *[Option(1, 1, 13)] * 11,
        ],
        capacity=22,
    ),
    "time-or-room-alone-bounds-within-six": Instance(
        [*units(7, weight=7), *[Option(1, 7, 2)] * 7], capacity=7
    ),
    "richest-and-quickest-fill-half-a-quota": Instance(
        [*[Option(11, 6, 2)] * 6, *[Option(10, 2, 6)] * 3, *[Option(1, 1, 2)] * 6], capacity=3
    ),
}
