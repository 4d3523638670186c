import json
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ssx_verify as ssx
from ssx_verify.files.documents import parse_json, to_json
from ssx_verify.files.instances import instance_document, instance_from
from ssx_verify.files.output import write_folder
from ssx_verify.files.witnesses import witness_from
from ssx_verify.model.errors import Note
from tests.support.command_line import ssx_verify
from tests.support.instances import examples, instances

CLEAN = """{"options": [
  {"name": "café", "value": "3/2", "service": {"1": "1/2", "4": 0.5},
   "expiry": {"2": 0.1, "never": 0.9}},
  {"value": 1, "service": 2, "expiry": {"geometric": "1/10"}, "count": 3,
   "deadline": 9, "weight": 2}
], "capacity": 4}"""
EXPECTED = ssx.Instance(
    [
        ssx.Option(Fraction(3, 2), {1: "1/2", 4: "1/2"}, {2: "1/10", "never": "9/10"}, name="café"),
        *[ssx.Option(1, 2, {"geometric": Fraction(1, 10)}, deadline=9, weight=2)] * 3,
    ],
    capacity=4,
)


@pytest.mark.filterwarnings("ignore:.*Windows-1252")
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding, newline):
    (tmp_path / "i.json").write_bytes(CLEAN.replace("\n", newline).encode(encoding))
    assert ssx.load(tmp_path / "i.json") == EXPECTED


def option(**changes):
    return json.dumps({"options": [{"value": 1, "service": 1, "expiry": 2} | changes]})


REFUSALS = {
    "options[0]: service: probabilities sum to 0.9": option(service={1: 0.5, 2: 0.4}),
    "options[0]: expiry: must be a whole number of at least 2": option(expiry=1),
    "options[0]: service: must be a whole number of at least 1": option(service=0),
    "options[0]: value: must not be negative": option(value=-1),
    "options[0]: value: expected a finite number": option(value=float("nan")),
    "options[0]: value: '1/0' divides by zero": option(value="1/0"),
    "options[0]: value: expected a number, got True": option(value=True),
    "unknown key 'dealine'; did you mean \"deadline\"": option(dealine=3),
    "options[0]: count: the instance needs more than": option(count=10**12),
    "digits, over the limit": option(value="1e999999999"),
    "line 1, column 17: the key 'options' is given twice": '{"options": [], "options": []}',
    "the file is empty": " \n",
    "format: 2 is newer": '{"format": 2, "whatever": 1}',
    "nested more than 50 deep": "[" * 100_000,
    "line 1, column 2": "{,}",
    "line 2, column 1: JSON allows no comments": "{\n// mine\n}",
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_a_bad_file_gets_one_message_with_the_place_and_the_cause(tmp_path, cause):
    (path := tmp_path / "bad.json").write_text(REFUSALS[cause])
    ran = ssx_verify("solve", path)
    assert (ran.code, ran.out, ran.err.count("\n")) == (2, "", 1)
    assert ran.err.startswith(f"ssx-verify: error: {path}: ")
    assert cause in ran.err


def test_nearly_right_probabilities_are_rescaled_with_a_note():
    with pytest.warns(Note, match="rescaled"):
        thirds = ssx.Option(1, dict.fromkeys((1, 2, 3), 0.3333333333), 2)
    assert thirds.service.mean() == 2


@examples(60)
@given(instances(most_decision_makers=3))
def test_an_instance_survives_its_json_and_its_repr(instance):
    assert instance_from(parse_json(to_json(instance_document(instance)))) == instance
    assert eval(repr(instance), {"Instance": ssx.Instance, "Option": ssx.Option}) == instance


def test_numbers_of_over_4300_digits_are_written_and_read():
    instance = ssx.Instance([ssx.Option(Fraction(10**5000 + 1, 3**11000), 1, 2)])
    assert len(str(ssx.optimum(instance))) == len(str(ssx.solve(instance).lp)) > 10_000
    assert "Fraction(1000" in repr(ssx.lp(instance))
    assert instance_from(parse_json(to_json(instance_document(instance)))) == instance


WORDS = """options value service expiry never geometric later count name deadline weight release
value_from capacity format 1 2 3 1/2 0 x option time eps"""
ATOMS = (
    st.sampled_from(WORDS.split())
    | st.integers(-1, 5)
    | st.floats()
    | st.none()
    | st.booleans()
    | st.text(max_size=4)
)
JUNK = st.recursive(
    ATOMS,
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(WORDS.split()), inner, max_size=3)
    ),
    max_leaves=6,
)


def spoilt(document, data):
    """The document with junk at one place."""
    if isinstance(document, dict | list) and data.draw(st.integers(0, 5)):
        key = data.draw(
            st.sampled_from(list(document) if isinstance(document, dict) else range(len(document)))
        )
        document[key] = spoilt(document[key], data)
        return document
    return data.draw(JUNK)


@examples(400)
@given(st.data())
def test_a_spoilt_witness_is_read_or_refused_and_nothing_else(data):
    x = [{"option": 0, "time": 1, "x": "1/2"}]
    witness = {"claim": "c", "instance": json.loads(CLEAN), "x": x, "parameters": {"eps": "1/2"}}
    try:
        read = witness_from(parse_json(json.dumps(spoilt(witness, data)))).case.instance
    except ssx.InputError as error:
        message = str(error)
    else:
        message = "read"
        assert read is None or instance_from(instance_document(read)) == read
    assert "\n" not in message


@examples(200)
@given(st.text('{}[]":,\\ 1eE.-a\n', max_size=30))
def test_any_text_is_parsed_as_json_would_or_refused(text):
    try:
        parsed = parse_json(text)
    except ssx.InputError as error:
        parsed = error
    if not isinstance(parsed, ssx.InputError):
        assert (
            json.dumps(parsed, default=float) == json.dumps(json.loads(text)) or "e" in text.lower()
        )


def test_nothing_is_written_outside_the_folder(tmp_path):
    with pytest.raises(ssx.InputError, match="outside this folder"):
        write_folder(tmp_path / "out", {"fine.txt": "", "../escape.txt": ""})
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_names_stay_text_in_a_notebook():
    html = ssx.Instance([ssx.Option(1, 1, 2, name="<b>$5 or $6</b>")])._repr_html_()
    assert "&lt;b&gt;<span>$</span>5" in html
