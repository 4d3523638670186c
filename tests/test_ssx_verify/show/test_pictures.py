import re
from fractions import Fraction
from itertools import pairwise

import matplotlib
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure

from ssx_verify.claims import at_least, at_most, exp
from ssx_verify.claims.cases import Case
from ssx_verify.claims.ledger import reachable
from ssx_verify.model.instance import Instance, Option
from ssx_verify.show import exhibits, figures
from ssx_verify.show.graph import clusters
from ssx_verify.show.timeline import MOST_COLUMNS, timeline

HALF = Fraction(1, 2)


def plot(*heights):
    with figures.style():
        figure = Figure()
        figure.subplots().plot(heights, "o-")
        figure.suptitle('$1 <b id="x"> $2')
        return figures.svg(figure)


def test_a_figure_is_the_same_each_time_whatever_the_users_settings():
    with matplotlib.rc_context({"lines.linewidth": 9, "svg.fonttype": "path"}):
        assert plot(1, 2) == (first := plot(1, 2))
    assert plot(1, 2) == first
    assert '$1 &lt;b id="x"&gt; $2' in first


def test_two_figures_share_no_id_and_each_finds_its_own():
    one, other = (re.findall(r'<[^>]* id="([^"]+)"', plot(1, n)) for n in (2, 3))
    assert not set(one) & set(other)
    assert set() < set(re.findall(r'(?:href="|url\()#([^")]+)', plot(1, 2))) <= set(one)


def test_a_timeline_by_hand():
    option = Option(1, {1: HALF, 2: HALF}, {3: "3/4", "never": "1/4"}, deadline=4)
    drawn = timeline(Instance([option]), {(0, 2): HALF})
    assert drawn.times == ["1", "2", "3", "4"]
    assert drawn.lanes[0].cells == [
        (1, 0, "", False),
        (1, 1, "1/2", False),
        (0.25, 0.5, "", False),
        (0.25, 0, "", True),
    ]


def test_a_timeline_skips_the_stretches_where_nothing_happens():
    drawn = timeline(Instance([Option(1, 1, 100), Option(1, 2**44, {"geometric": HALF})]), None)
    assert drawn.times == ["1", "2", "", "100", "", "1.8e13"]
    assert [cell.alive for cell in drawn.lanes[0].cells] == [1, 1, 1, 0, 0, 0]
    assert [cell.busy for cell in drawn.lanes[1].cells] == [1, 1, 1, 1, 1, 0]


def test_a_large_instance_is_abridged():
    instance = Instance([Option(j, 2 ** (j // 2), "never") for j in range(90)])
    x = {(j, j + 1): HALF for j in range(90)}
    names = [row[0] for row in exhibits.table(instance)[1:]]
    assert names == ["1", "2", "3", "4", "5", "… and 83 more options", "89", "90"]
    assert exhibits.settings(Case(instance, x))[0].endswith("t=12] = 1/2, and 78 more")
    drawn = timeline(instance, x)
    assert len(drawn.times) <= MOST_COLUMNS
    assert all(before or after for before, after in pairwise(drawn.times))


def test_sides_that_round_alike_are_told_apart():
    step = at_most(1 + Fraction(1, 10**30), 1)
    assert exhibits.margin(step) == "misses by 1e-30"
    assert exhibits.sides(step)[0].exact == f"{10**30 + 1}/{10**30}"
    assert exhibits.margin(at_least(1, 1 - exp(-1))) == "holds with room of 0.368"


@settings(derandomize=True, database=None, deadline=None, max_examples=60)
@given(st.sets(st.tuples(st.sampled_from("abcdefgh"), st.sampled_from("abcdefgh")), max_size=14))
def test_the_drawing_of_any_graph_keeps_its_paths_and_gives_each_node_a_place(edges):
    def below(node, pairs):
        return set(reachable([node], lambda a: [b for above, b in pairs if above == a]))

    drawn = clusters({a: sorted(b for above, b in edges if above == a) for a in "abcdefgh"})
    assert sorted(node for cluster in drawn for node in cluster.places) == list("abcdefgh")
    for cluster in drawn:
        assert len(set(cluster.places.values())) == len(cluster.places)
        assert all(below(node, cluster.edges) == below(node, edges) for node in cluster.places)
        for a, b in cluster.edges:
            assert cluster.places[a][1] < cluster.places[b][1] or a in below(b, edges)
