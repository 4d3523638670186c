"""Tables as people save them give the clean file's result, or a message with the line."""

import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ssx_verify.files import tables
from ssx_verify.files.headers import Role
from ssx_verify.files.tables import read_table
from ssx_verify.model.errors import InputError, LimitError

pytestmark = pytest.mark.filterwarnings("ignore::ssx_verify.model.errors.Note")

COLUMNS = {"name": Role(["model_name", "model"]), "cost": Role(["cost"]), "score": Role(["score"])}
UNITS = {"cost": ("$", "€", "s"), "score": ("%",)}
CLEAN = "model_name,cost,score\nZoë,0.5,85\nb,1200,7.25\n"
EXPECTED = ["Zoë", "b"], {"cost": [0.5, 1200], "score": [85, 7.25]}
SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=150)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "t.csv"

    def read(content, **renamed):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        table = read_table(path, COLUMNS, renamed)
        return table.cells["name"], table.numbers(UNITS)

    return read


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace("model_name,cost", " Model Name ,COST"),
        CLEAN.replace("\n", "\n\n , ,\n"),
        'Models, by "cost\n\nsep=,\n' + CLEAN,
        CLEAN.replace("\nb", "\nmodel_name,cost,score\nb"),
        'score,note,model,cost\n85%,"two\nlines",Zoë,$0.50\n7.25 %,,b,"$1,200"',
        "model;cost;score\nZoë;0,50 €;85\nb;1.200 €;7,250\n",
        "model;cost;score\nZoë;,5;8,5E1\nb;1\u00a0200,00;7,25\n",
        "model,cost,score\nZoë,0.5s,85\nb,0:20:00,7.250\n",
    ],
)
def test_forms_with_one_meaning(read, content):
    assert read(content) == EXPECTED


def test_a_column_under_another_header(read):
    assert read(CLEAN.replace("cost", "Preis"), cost="preis") == EXPECTED
    with pytest.raises(InputError, match='did you mean "cost"'):
        read(CLEAN, cots="preis")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("model;cost;score\na;1.234;5\n", "line 2, column 'cost': '1.234' may mean 1.234 or 1234"),
        ('model,cost,score\na,"1,234",5\n', "may mean 1.234 or 1234"),
        ("model;cost;score\na;1,234;0.5\nb;0,5;1\n", "may mean"),
        (CLEAN.replace("0.5", "0,5"), "line 2: the header has 3 cells, this row 4; quote"),
        (CLEAN + "c,1\n", "line 4: the header has 3 cells, this row 2$"),
        (CLEAN.replace("85", "85%").replace("7.25", "0.72"), "line 3.*not in the unit of '85%'"),
        (CLEAN.replace("0.5", "$1").replace("1200", "2€"), "line 3.*not in the unit"),
        (CLEAN.replace("1200", "\u22121"), "line 3.*negative"),
        *(
            (CLEAN.replace("1200", cell), "line 3, column 'cost'.*not a number")
            for cell in ("many", "inf", "1e999999999", "1/2", "1.2k", "5%", "2:75", "1 2", ".", "²")
        ),
        (CLEAN.replace("Zoë", '"Zoë'), "line 2.*quotation mark"),
        ("Title\n" + CLEAN.replace("cost", "kost"), "t.csv: line 2: no column 'cost'.*'kost'"),
        ("model,cost,Cost,score\na,1,2,3\n", "'cost' is there twice"),
        ("model,cost,score\n\n", "no rows"),
        (" \n", "empty"),
    ],
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_too_many_rows(read, monkeypatch):
    monkeypatch.setattr(tables, "MOST_ROWS", 2)
    with pytest.raises(LimitError, match="--limit"):
        read(CLEAN)


@SEEDED
@given(
    st.lists(
        st.tuples(st.text('ab ,;"\t\né', min_size=1), st.integers(0, 10**9), st.integers(0, 9999)),
        min_size=1,
        max_size=4,
    ),
    st.sampled_from(tables.DELIMITERS),
    st.sampled_from([".,", ",.", ", ", ".'"]),
    st.integers(0, 4),
)
def test_a_written_table_is_read_back_or_called_ambiguous(read, rows, delimiter, marks, places):
    def written(number):
        return f"{number / 10**places:,.{places}f}".translate(str.maketrans(".,", marks))

    stream = io.StringIO()
    lines = [("model", "cost", "score"), *((n, written(a), written(b)) for n, a, b in rows)]
    csv.writer(stream, delimiter=delimiter).writerows(lines)
    names, *numbers = zip(*rows, strict=True)
    cost, score = ([number / 10**places for number in column] for column in numbers)
    # In a file of commas, a lone 1.234 is taken at face value.
    face_value = delimiter == "," and marks == ",." and places == 0
    try:
        found = read(stream.getvalue())
    except InputError as error:
        found = str(error)
    expected = [name.strip() for name in names], {"cost": cost, "score": score}
    assert found == expected or (places in (0, 3) and "may mean" in found) or face_value


@SEEDED
@given(st.integers(0, len(CLEAN)), st.integers(0, 5), st.binary(max_size=4) | st.text(max_size=4))
def test_a_damaged_table_gives_numbers_or_a_message(read, start, length, junk):
    data = CLEAN.encode()
    junk = junk if isinstance(junk, bytes) else junk.encode()
    try:
        names, numbers = read(data[:start] + junk + data[start + length :])
    except InputError as error:
        names, numbers = str(error), {}
    assert names
    for column in numbers.values():
        assert len(column) == len(names)
        assert all(number is None or 0 <= number < float("inf") for number in column)


@pytest.mark.parametrize(
    "content",
    [
        "| model | cost | score |\n| :--- | ---: | :-: |\n| Zoë | 0.5 | 85 |\n| b | 1200 | 7.25 |",
        "# Title\n\nmodel|cost|score\n-|-|-\nZoë|0.5|85\nb|1200|7.25\n\nSource: ours.\n",
        "|**model**|cost|score|note|\n|--|--|--|--|\n|[Zoë](z.md)|0.5|**85**|a \\| b|\n"
        '|`b`|\\$1200|7.25|"open|\n',
    ],
)
def test_markdown_tables(read, content):
    assert read(content) == EXPECTED
