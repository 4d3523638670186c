import json
from fractions import Fraction

import pytest

import ssx_verify as ssx
from ssx_verify.cli import main
from ssx_verify.experiments import fits
from ssx_verify.experiments.entry import fit
from ssx_verify.model.errors import InputError, Note
from tests.support.call_logs import DATA, LOG, needs_data


@pytest.fixture
def log(tmp_path):
    def save(text=LOG):
        (tmp_path / "log.csv").write_text(text, encoding="utf-8")
        return str(tmp_path / "log.csv")

    return save


def test_a_fit_by_hand(log, capsys):
    assert main(["fit", log(), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["calls"], found["cut"]) == (7, 1)
    assert found["left_out"] == {"a phantom call": 1, "hung up without queueing": 1}
    assert [(c["name"], c["calls"], c["service"], c["expiry"]) for c in found["classes"]] == [
        ("0", 5, {"1": "2/3", "2": "1/3"}, {"2": "1/2", "4": "1/2"}),
        ("2", 2, {"90": "1"}, {"4": "1"}),
    ]
    pasted = ssx.Option(1, found["classes"][0]["service"], found["classes"][0]["expiry"])
    assert pasted.survival(3) == Fraction(1, 2)


def test_kaplan_meier_by_hand(log):
    # At 20 s, one of four who still wait hangs up; at 50 s, one of two. The last is served at 70 s.
    with pytest.warns(Note, match="Kaplan-Meier's tail"):
        first, second = fit(log(), patience="kaplan-meier").classes
    assert (first.tail, first.last_hang_up) == (Fraction(3, 8), 0)
    assert (second.tail, second.last_hang_up) == (0, 1)
    expiry = first.expiry
    assert dict(expiry.table) == {2: Fraction(1, 4), 4: Fraction(3, 8), 5: Fraction(3, 8)}


def test_the_tail_rule_is_noted_where_it_decides_the_fit(log, capsys):
    # One of 20 hangs up, and the other 19 are served before the first step ends.
    path = log("class,wait,service,outcome\na,5,0,abandoned\n" + "a,10,60,answered\n" * 19)
    assert main(["fit", path, "--patience", "kaplan-meier", "--json"]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["classes"][0]["tail"] == "19/20"
    assert all(words in err for words in ("tail rule", "placed 95% of the probability"))


def test_the_shipped_fit_notes_its_tail():
    with pytest.warns(Note) as notes:
        page = fit(patience="kaplan-meier")._repr_html_()
    rule, single_call = (str(note.message) for note in notes)
    assert "placed 5.69% of the probability in class '2'" in rule
    assert "placed 19.4% of the probability in class '0'" in single_call
    assert all(words in page for words in ("tail rule", "19.4%"))


def test_another_step_and_other_words(log):
    theirs = (
        LOG.replace("q_time", "Queued (s)").replace("HANG", "Abandoned").replace("\n2,", "\n2.0,")
    )
    assert fit(log(theirs), columns={"wait": "queued (s)"}, step=60) == fit(log(), step=60)
    assert fit(log(), step=60).classes[0].expiry.written() == 2


@pytest.mark.parametrize("patience", fits.PATIENCE)
@pytest.mark.filterwarnings("ignore:.*tail rule")
def test_a_class_that_never_hangs_up(log, patience):
    with pytest.warns(Note, match="'2': nobody hung up"):
        found = fit(log(LOG.replace("2,41,HANG,0\n", "")), patience=patience)
    assert found.classes[1].expiry.written() == "never"


def test_rmse_by_hand(log):
    before = fit(log())
    after = fit(log(LOG.replace("0,50,HANG", "0,15,HANG")))
    first = fits.drift(before, after)[0]
    assert first == {"class": "0", "seconds": 300, "service": 0, "expiry": pytest.approx(30**-0.5)}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("q_time", "queue", "line 1: no column 'q_time'"),
        ("0,30,", "0,soon,", "line 3, column 'q_time': 'soon' is not a number"),
        ("0,30,", "0,,", "line 3, column 'q_time': the cell is empty"),
        ("0,30,", ",30,", "line 3, column 'priority': the cell is empty"),
        ("0,30,", "#N/A,30,", "line 3, column 'priority': '#N/A' marks a missing cell"),
        (",21", ",", "line 3, column 'ser_time': the cell is empty"),
        (",21", ",-21", "line 3, column 'ser_time': '-21' is negative"),
        ("PHANTOM", "BUSY", "line 8, column 'outcome': 'BUSY' is not a known outcome"),
        ("2,10,AGENT", "2,10,HANG", "class '2': nobody was served"),
        ("2,10,AGENT,9999\n2,", "Gold,10,AGENT,9\ngold,", "may or may not be the class 'Gold'"),
    ],
)
def test_bad_logs(log, capsys, old, new, words):
    assert main(["fit", log(LOG.replace(old, new))]) == 2
    out, err = capsys.readouterr()
    assert not out
    assert "log.csv: " in err
    assert words in err


def test_a_class_name_stays_text(log, capsys):
    path = log(LOG.replace("\n2,", "\n<b>\x1b[2J,"))
    assert "<b>" not in fit(path)._repr_html_()
    assert main(["fit", path, "--against", path]) == 0
    assert "<b>\\x1b[2J" in capsys.readouterr().out


def test_the_shipped_fit_has_the_papers_counts():
    assert [group.calls for group in fit().classes] == [16_977, 4_440, 8_723]
    with pytest.raises(InputError, match="need a log"):
        fit(step=10)


@needs_data
@pytest.mark.filterwarnings("ignore:.*tail")
@pytest.mark.parametrize(
    ("month", "patience"),
    [("january", "hung-up"), ("january", "kaplan-meier"), ("february", "hung-up")],
)
def test_the_shipped_fits_are_those_of_the_real_logs(month, patience):
    assert fit(DATA / f"bank-{month}-1999.txt", patience=patience) == fits.shipped(month, patience)
