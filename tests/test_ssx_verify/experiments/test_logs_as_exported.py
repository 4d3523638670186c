"""Call logs and model tables as other programs export them."""

import pytest

import ssx_verify as ssx
from ssx_verify.experiments.calls import read_log
from ssx_verify.experiments.models import Model, read_models
from ssx_verify.model.errors import InputError, Note
from tests.support.command_line import ssx_verify


@pytest.fixture
def table(tmp_path):
    def save(*lines):
        (tmp_path / "table.csv").write_text("\n".join(lines), encoding="utf-8")
        return tmp_path / "table.csv"

    return save


@pytest.mark.parametrize(
    ("header", "served", "hung_up"),
    [
        ("Answered (Y/N)", "Y", "N"),
        ("Call answered?", "yes", "No"),
        ("served", "1.0", "0"),
        ("Abandoned", "N", "Y"),
        ("is_abandoned", "FALSE", "TRUE"),
        ("Not answered", "0", "1"),
        ("Unanswered (Y/N)", "N", "Y"),
        ("No answer", "no", "yes"),
        ("Status", "Handled", "Hung-up"),
        ("Status", "ANSWERED", "NO ANSWER"),
    ],
)
def test_obvious_outcomes(table, header, served, hung_up):
    path = table(f"Topic,{header},Wait,Talk", f"a,{served},30,0:02:10", f"a,{hung_up},45,")
    columns = ["class=Topic", "service=Talk", f"outcome={header}"]
    ran = ssx_verify("fit", path, "--json", *(f"--column={column}" for column in columns))
    (found,) = ran.json["classes"]
    assert (found["calls"], found["hung_up"]) == (2, 1)
    assert (found["service"], found["expiry"]) == ({"7": "1"}, {"4": "1"})


@pytest.mark.parametrize("header", ["outcome", "Answered in 20 s", "Answered (0=yes)", "Resolved"])
def test_yes_and_no_under_a_header_that_does_not_tell(table, header):
    path = table(f"class,wait,service,{header}", "a,30,130,Y", "a,45,0,N")
    with pytest.raises(InputError, match=r"line 2.*'Y' may mean served or hung up.*--outcome.*'N'"):
        ssx.fit(path, columns={"outcome": header})
    found = ssx.fit(path, columns={"outcome": header}, outcomes={"y": "served", "N": "hung-up"})
    assert found.classes[0].expiry.written() == 4


def test_other_words_are_given_their_meaning(table):
    path = table("class,wait,service,outcome", "a,5,9,ok", "a,45,,VM", "a,9,,missed", "a,,,")
    words = ["--outcome=OK=served", "--outcome=vm=hung-up", "--outcome=missed=ignore"]
    found = ssx_verify("fit", path, "--json", *words, "--outcome", "=ignore").json
    assert (found["calls"], found["left_out"]) == (2, {"an ignored outcome": 2})
    assert 'did you mean "served"' in ssx_verify("fit", path, "--outcome", "ok=serve").err


def test_minutes_and_seconds(table):
    rows = "a,30,2:10,answered", "a,45,0:00,abandoned", "a,9,75:00.5,answered", "a,1,1,answered"
    with pytest.warns(Note, match="line 2, column 'service': '2:10'.*m:ss, so 130 s.*h:mm"):
        assert list(read_log(table("class,wait,service,outcome", *rows)).service[::2]) == [
            130,
            4500.5,
        ]
    path = table("class,wait,Talk (h:mm),outcome", "a,30,0:10,answered")
    assert read_log(path, {"service": "Talk (h:mm)"}).service[0] == 600


@pytest.mark.parametrize(
    ("header", "cell", "doubt"),
    [("talk_min", "2.5", "'min'"), ("talk", "130000", "over 30"), ("talk", "0.0015", "in days")],
)
def test_times_that_may_not_be_seconds(table, header, cell, doubt):
    with pytest.warns(Note, match=f"read as seconds, but.*{doubt}"):
        read_log(table(f"class,wait,{header},outcome", f"a,5,{cell},served"), {"service": header})


@pytest.mark.parametrize("cell", ["n/a", "N/A", "NA", "#N/A", "NaN", "null", "-", "\u2014", "TBD"])
def test_missing_cells(table, cell):
    path = table("model,gpqa,cost,speed,latency", "m0,80%,$1,100 t/s,1 s", f"m1,{cell},$2,50,2 s")
    assert read_models(path) == ([Model("m0", 80, 1, 100, 1)], {"no accuracy": 1})
    log = ["class,wait,service,outcome", "a,30,130,answered", f"a,45,{cell},abandoned"]
    assert ssx.fit(table(*log)).calls == 2
    with pytest.raises(InputError, match=r"line 4, column 'wait': .* marks a missing cell"):
        ssx.fit(table(*log, f"a,{cell},0,abandoned"))


def test_a_row_of_totals(table):
    path = table("model,gpqa,cost,speed,latency", "a,80,1,9,1", "b,70,1,9,1", "Total:,150,2,18,2")
    models, left_out = read_models(path)
    assert ([model.name for model in models], left_out) == (
        ["a", "b"],
        {"a total or an average": 1},
    )
    path = table("class,wait,service,outcome", "a,30,130,served", "a,5,,hung up", "Total,35,130,")
    with pytest.raises(InputError, match=r"line 4.*row of totals.*'=ignore'"):
        ssx.fit(path)
    assert [group.name for group in ssx.fit(path, outcomes={"": "ignore"}).classes] == ["a"]


def test_an_accent_encoded_in_two_ways_is_one_class(table):
    path = table("class,wait,service,outcome", "caf\u00e9,1,9,served", "cafe\u0301,5,,hung up")
    assert [(group.name, group.calls) for group in ssx.fit(path).classes] == [("caf\u00e9", 2)]


def test_a_wide_table_names_every_missing_role(table):
    benchmarks = [f"Bench {number}" for number in range(1, 21)]
    wanted = {
        "accuracy": "GPQA Diamond",
        "cost": "Input Price",
        "speed": "Median Tokens/s",
        "latency": "First Chunk (s)",
    }
    path = table(",".join(["Model", *benchmarks, *wanted.values()]), f"m0{',50' * 20},80,1,100,2")
    ran = ssx_verify("reproduce", "active-search", "--models", path)
    assert ran.code == 2
    for line, (role, header) in zip(ran.err.splitlines(), wanted.items(), strict=True):
        assert f"is it '{header}'? Name it with --column {role}=" in line
    assert read_models(path, wanted)[0] == [Model("m0", 80, 1, 100, 2)]


def test_with_no_likely_header_the_unused_ones_are_listed(table):
    with pytest.raises(InputError, match=r"the unused headers are 'Dauer', 'Datum'$"):
        read_log(table("class,wait,Dauer,Datum,outcome", "a,1,2,3,served"))


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("TTFT (ms)", "420"),
        ("latency_ms", "420"),
        ("ttftMillis", "420"),
        ("Latency [\u00b5s]", "420000"),
        ("delay in min", "0.007"),
    ],
)
def test_a_latency_is_in_the_unit_of_its_header(table, header, cell):
    path = table(f"model,gpqa,cost,speed,{header}", f"a,71,2,120,{cell}")
    with pytest.warns(Note, match=f"as its header says: {cell} is 0.42 s"):
        assert read_models(path, {"latency": header})[0] == [Model("a", 71, 2, 120, 0.42)]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Min latency", "0.42"),
        ("US delay, last 30 days", "0.42"),
        ("TTFT (ms)", "0.42 s"),
        ("TTFT", "420 ms"),
    ],
)
def test_a_cell_keeps_its_own_unit_and_not_every_word_is_one(table, header, cell):
    path = table(f'model,gpqa,cost,speed,"{header}"', f"a,71,2,120,{cell}")
    assert read_models(path, {"latency": header})[0][0].latency == 0.42


@pytest.mark.parametrize(
    ("header", "cell"), [("tokens/min", 3000), ("ms per output token", 20), ("s/token", 0.02)]
)
def test_a_speed_is_in_the_unit_of_its_header(table, header, cell):
    path = table(f"model,gpqa,cost,{header},latency", f"a,71,2,{cell},1")
    with pytest.warns(Note, match="is read as"):
        assert read_models(path, {"speed": header})[0][0].speed == pytest.approx(50)


def test_units_that_leave_a_doubt_are_refused(table):
    with pytest.raises(InputError, match="may be a speed or a time"):
        read_models(table("model,gpqa,cost,v (ms),latency", "a,7,2,20,1"), {"speed": "v (ms)"})
    with pytest.raises(InputError, match=r"line 3.*'2' has no unit, but '420 ms' has one"):
        read_models(table("model,gpqa,cost,speed,latency", "a,7,2,20,420 ms", "b,7,2,20,2"))


def test_a_call_log_in_minutes(table):
    path = table("class,wait,Talk (min),outcome", "a,5,2.5,served", "a,5,0:02:30,served")
    with pytest.warns(Note, match="2.5 is 150 s"):
        assert list(read_log(path, {"service": "Talk (min)"}).service) == [150, 150]


def test_hang_ups_with_no_wait_are_told_a_flag_that_works(table):
    path = table("class,wait,service,Answered", "a,30,130,Y", "a,,,N")
    with pytest.raises(InputError, match="--outcome N=ignore"):
        read_log(path, {"outcome": "Answered"})
    assert len(read_log(path, {"outcome": "Answered"}, {"N": "ignore"}).wait) == 1
