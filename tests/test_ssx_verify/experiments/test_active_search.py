from math import exp
from statistics import correlation, mean

import pytest

from ssx_verify.experiments import active_search, models
from ssx_verify.experiments.models import Model, read_models, synthetic_models
from ssx_verify.model.errors import InputError, LimitError
from tests.support.call_logs import DATA, needs_data

THREE = [Model("a", 80, 1, 100, 3), Model("b", 60, 10, 200, 5), Model("c", 70, 100, 50, 4)]
TABLE = """Model,GPQA,Cost,Speed,Latency
a,80%,$1,100 t/s,3s
b,60%,$5,200,5
b,60%,$10,300,4
b,60%,$50,100,9
c,70%,$100,50,4
free,90%,$0,10,1
untimed,90%,$1,10,
"""


def test_the_gaussian_is_cut_to_positive_times():
    weights = [exp(-((k - 0.3) ** 2) / 0.5) for k in (1, 2)]
    assert list(active_search.gaussian(0.3, 0.5)) == pytest.approx(
        [0, *(w / sum(weights) for w in weights)]
    )


def test_service_adds_tokens_and_latency():
    table = active_search.service(THREE[0])
    assert float(sum(t * p for t, p in table.items())) == pytest.approx(20 + 3)
    spread = float(sum((t - 23) ** 2 * p for t, p in table.items()))
    assert spread == pytest.approx(1 + 0.215, abs=0.001)  # 0.215, not 0.25: whole numbers only


def test_both_departure_schemes():
    each_step = active_search.options(THREE, "VR1", None, 0)
    assert [float(1 - o.survival(2)) for o in each_step] == [0.1, 0.525, 0.95]
    overall = active_search.options(THREE, "VR1", 200, 0)
    assert [float(1 - o.survival(201)) for o in overall] == pytest.approx([0.1, 0.525, 0.95])


def test_the_value_regimes():
    table = synthetic_models(0)
    second, third = (active_search.options(table, regime, None, 0) for regime in ("VR2", "VR3"))
    assert (
        0.9
        < correlation(
            *zip(*((float(o.value), float(o.service.mean())) for o in second), strict=True)
        )
        < 1
    )
    hazards = [o.expiry.hazard for o in sorted(third, key=lambda o: o.value)]
    assert hazards == sorted(hazards)


@pytest.mark.parametrize(
    ("table", "row", "shape"),
    [(1, "VR1-9", (27, None, None)), (2, "VR2-40", (30, 40, None)), (3, "VR1-9", (30, 400, 9))],
)
def test_a_rows_name_gives_its_instance(table, row, shape):
    instance = active_search.instance(THREE, table, row)
    assert (len(instance), instance.options[0].deadline, instance.capacity) == shape


def test_synthetic_models_have_the_papers_means():
    table = synthetic_models(3)
    assert mean(2000 / model.speed for model in table) == pytest.approx(21)
    assert mean(model.latency for model in table) == pytest.approx(7.4)
    costs = sorted(model.cost for model in table)
    assert (len(costs), costs[0], costs[-1]) == pytest.approx((26, 0.07, 75))


def test_reading_models(tmp_path, monkeypatch):
    path = tmp_path / "models.csv"
    path.write_text(TABLE)
    assert read_models(path) == ([THREE[0], THREE[2], THREE[1]], {"cost 0": 1, "no latency": 1})
    monkeypatch.setattr(models, "COUNT", 2)
    assert read_models(path)[1]["not among the 2 most accurate models"] == 3
    path.write_text(TABLE.replace("100 t/s", "1e-320"))
    with pytest.raises(LimitError, match="a request to 'a'"):
        read_models(path)
    path.write_text(TABLE.replace("100 t/s", "fast"))
    with pytest.raises(InputError, match=r"models\.csv: line 2, column 'Speed': 'fast'"):
        read_models(path)


@needs_data
def test_every_row_of_the_real_table_is_accounted_for():
    path = DATA / "llm-stats-2025-10-10.csv"
    chosen, left_out = read_models(path)
    names = [line.split(",")[1] for line in path.read_text().splitlines()[1:]]
    assert len(chosen) == 26
    assert sum(names.count(model.name) for model in chosen) + left_out.total() == len(names) == 194
