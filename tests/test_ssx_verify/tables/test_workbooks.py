"""Workbooks are written here by XlsxWriter, which shares no code with the reader."""

import re
from zipfile import ZipFile

import openpyxl
import pytest
import xlsxwriter

import ssx_verify as ssx
from ssx_verify.experiments.calls import read_log
from ssx_verify.experiments.models import Model, read_models
from ssx_verify.files import tables, workbooks
from ssx_verify.model.errors import InputError, LimitError, Note
from tests.support.call_logs import LOG
from tests.support.command_line import ssx_verify

HEADER = ["class", "wait", "service", "outcome"]
CALLS = [HEADER, ["a", 30, 130, "answered"], ["a", 45, None, "abandoned"]]
DAY = 86400


@pytest.fixture
def book(tmp_path):
    """A cell is a value, (value, format), or (formula, format, saved value)."""

    def save(rows=None, hidden=(), date_1904=False, **sheets):
        path = tmp_path / "book.xlsx"
        with xlsxwriter.Workbook(path, {"date_1904": date_1904}) as workbook:
            for name, lines in (sheets or {"Calls": rows}).items():
                sheet = workbook.add_worksheet(name)
                if name in hidden:
                    sheet.hide()
                for row, cells in enumerate(lines):
                    for column, cell in enumerate(cells):
                        value, code, *saved = cell if isinstance(cell, tuple) else (cell, "General")
                        style = workbook.add_format({"num_format": code})
                        sheet.write(row, column, value, style, *saved)
        return path

    return save


def served_for(cell):
    return [HEADER, ["a", 30, cell, "answered"], CALLS[2]]


def change_part(path, ending, change):
    with ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with ZipFile(path, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, change(part) if name.endswith(ending) else part)


def test_a_workbook_gives_the_fit_of_its_text(book, tmp_path):
    (text := tmp_path / "log.csv").write_text(LOG)
    rows = [[int(c) if c.isdigit() else c for c in line.split(",")] for line in LOG.splitlines()]
    path = book(Notes=[["class", "means priority"]], Calls=[["January"], [], *rows], Empty=[])
    assert ssx.fit(path) == ssx.fit(path.rename(tmp_path / "misnamed.csv")) == ssx.fit(text)


@pytest.mark.filterwarnings("ignore::ssx_verify.model.errors.Note")
@pytest.mark.parametrize("date_1904", [False, True])
@pytest.mark.parametrize(
    ("cell", "seconds"),
    [
        *(((130 / DAY, code), 130) for code in ("h:mm:ss", "mm:ss", "[h]:mm:ss", "h:mm", "[s]")),
        ((140 / DAY, "h:mm:ss AM/PM"), 140),
        ((20.5 / DAY, "mm:ss.0"), 20.5),
        ((1.25, "[h]:mm:ss"), 108_000),
        ((1.25, "h:mm:ss"), 108_000),
        ((130, '0 "s"'), 130),
        (1.234, 1.234),
        (" 0:02:10 ", 130),
        (("=B2+100", "General", 130), 130),
        (("=TIME(0,2,10)", "h:mm:ss", 130 / DAY), 130),
    ],
)
def test_times_as_excel_stores_them(book, cell, seconds, date_1904):
    assert read_log(book(served_for(cell), date_1904=date_1904)).service[0] == seconds


def test_minutes_typed_into_a_spreadsheet_get_a_note(book):
    with pytest.warns(Note, match="typed 2:10 for 2 hours"):
        assert read_log(book(served_for((7800 / DAY, "h:mm")))).service[0] == 7800


def test_percentages_errors_and_numbers_typed_as_text(book):
    path = book(
        [
            ["model", "gpqa", "cost", "speed", "latency"],
            ["a", (0.57, "0%"), (1.234, "$0.00"), 100, "0,5"],
            ["b", (56, '0"%"'), "1.234", 100, 1],
            ["c", ("=1/0", "0%", "#DIV/0!"), 1, 100, 1],
        ]
    )
    models = [Model("a", 57, 1.234, 100, 0.5), Model("b", 56, 1234, 100, 1)]
    assert read_models(path) == (models, {"no accuracy": 1})


def test_true_and_false(book):
    path = book([[*HEADER[:3], "Abandoned"], ["a", 1, 9, False], ["a", 45, None, True]])
    assert ssx.fit(path, columns={"outcome": "Abandoned"}).classes[0].expiry.written() == 4


def test_two_sheets_of_calls_need_a_choice(book):
    path = book(January=CALLS, February=[*CALLS, CALLS[1]])
    assert "'January', 'February' all have the columns" in ssx_verify("fit", path).err
    assert ssx_verify("fit", path, "--sheet", "February", "--json").json["calls"] == 3
    assert "no sheet 'March' among 'January'" in ssx_verify("fit", path, "--sheet", "March").err
    assert ssx.fit(book(New=CALLS, Old=[*CALLS, CALLS[1]], hidden=["Old"])).calls == 2


def test_a_sheet_that_declares_too_few_rows(book):
    path = book(CALLS)
    change_part(
        path,
        "sheet1.xml",
        lambda xml: re.sub(rb'dimension ref="[^"]*"', b'dimension ref="A1:D2"', xml),
    )
    assert ssx.fit(path).calls == 2


@pytest.mark.parametrize("code", ["General", "h:mm:ss", "[h]:mm:ss"])
def test_a_formula_saved_with_0_for_excel_to_compute(book, code):
    path = book(served_for(("=B2+100", code)))
    with pytest.raises(InputError, match="a formula with no saved value"):
        read_log(path)
    change_part(path, "workbook.xml", lambda xml: xml.replace(b'fullCalcOnLoad="1"', b""))
    assert read_log(path).service[0] == 0


def test_a_formula_that_was_never_computed(tmp_path):
    workbook = openpyxl.Workbook()
    for row in served_for("=B2+100"):
        workbook.active.append(row)
    workbook.save(tmp_path / "book.xlsx")
    with pytest.raises(InputError, match="row 2, column 'service': a formula with no saved value"):
        read_log(tmp_path / "book.xlsx")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["Title"], [], *served_for("soon")], "sheet 'Calls', row 4, column 'service': 'soon'"),
        (served_for((45000, "yyyy-mm-dd")), "'2023-03-15 00:00:00' is not a number"),
        (served_for((-130 / DAY, "[h]:mm:ss")), "is negative"),
        ([["Title"], ["class", "wait", "Talk", "outcome"]], "row 2: no column.*is it 'Talk'"),
        ([HEADER], "no rows"),
        ([], "the workbook is empty"),
    ],
)
def test_refusals(book, rows, message):
    with pytest.raises(InputError, match=message):
        read_log(book(rows))


def test_damage_and_other_formats(book):
    path = book(CALLS)
    whole = path.read_bytes()
    change_part(path, "sheet1.xml", lambda xml: xml[: xml.index(b'<row r="3"') + 5])
    contents = {
        path.read_bytes(): "damaged",
        whole[: len(whole) // 2]: "damaged",
        whole.replace(b"workbook.xml", b"document.xml"): "not an .xlsx workbook",
        bytes.fromhex("d0cf11e0a1b11ae1") + bytes(504): "an old .xls workbook",
    }
    for content, words in contents.items():
        path.write_bytes(content)
        ran = ssx_verify("fit", path)
        assert (ran.code, ran.err.count("\n"), words in ran.err) == (2, 1, True)


@pytest.mark.parametrize("limit", [(tables, "MOST_ROWS"), (workbooks, "MOST_UNPACKED_BYTES")])
def test_limits(book, monkeypatch, limit):
    monkeypatch.setattr(*limit, 1)
    with pytest.raises(LimitError):
        read_log(book(CALLS))


@pytest.mark.parametrize(
    "code", ["[Red]h:mm:ss", "[$-x-systime]h:mm:ss AM/PM", 'h:mm" a day"', "h:mm\\y", "h:mm;d"]
)
def test_what_a_format_only_prints_makes_no_date_of_a_duration(book, code):
    with pytest.warns(Note, match="over 30 minutes"):
        assert read_log(book(served_for((1.5, code)))).service[0] == 1.5 * DAY


@pytest.mark.parametrize("code", ["0_%", "0*%", "[$%-409]0", "0;0%", '0"%"'])
def test_what_a_format_only_prints_makes_no_percentage(book, code):
    assert read_log(book(served_for((130, code)))).service[0] == 130


def test_strict_ooxml(book):
    def strict(part):
        usual = rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument|drawingml)/2006/"
        part = re.sub(usual, rb"purl.oclc.org/ooxml/\1/", part)
        part = part.replace(b"<workbook ", b'<workbook conformance="strict" ')
        return part.replace(b"><v>0.25</v>", b' t="d"><v>00:02:10</v>')

    path = book(served_for((0.25, "h:mm:ss")))
    change_part(path, "", strict)
    assert read_log(path).service[0] == 130
