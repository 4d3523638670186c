"""Coq, for tests. Import the `needs_coq` fixture to skip where it is missing."""

import re
from fractions import Fraction
from functools import cache

import pytest

from proofs_checks import PAPER
from ssx_verify.judge.formal import terms
from ssx_verify.judge.formal.building import build
from ssx_verify.model.errors import InputError

SOURCES = PAPER.proofs


@cache
def _lacking():
    try:
        with build(SOURCES):
            return ""
    except InputError as error:
        return str(error)


@pytest.fixture
def needs_coq():
    if _lacking():
        pytest.skip(_lacking())


def needs_built(*files):
    """Skip unless `make proofs` has left these in the cache, since they take minutes."""

    def skip(*_):
        pytest.skip("the proofs are not built: run `make proofs`")

    with build(SOURCES) as coq:
        coq.compile(files, update=skip)


def rational(number):
    number = Fraction(number)
    return f"(fraction ({number.numerator}) {number.denominator} : Q)"


def listed(terms):
    return f"[:: {'; '.join(terms)}]"


def instance_term(instance):
    """As a witness reaches Coq, so that the tests of the definitions test that route too."""
    return f"(read_instance {terms.instance_term(instance)})"


def x_term(x):
    cases = "".join(f"| {j}%N, {t}%N => {rational(amount)} " for (j, t), amount in x.items())
    return f"(fun j t : nat => match j, t with {cases}| _, _ => {rational(0)} end)"


def assert_agreement(questions, modules="", definitions=""):
    """Each question is ({name: Coq's term}, {a term in those names: the reference's number}).
    One call of coqc answers them all."""
    lines = [
        "From Coq Require Import ZArith.",
        "From mathcomp Require Import all_ssreflect all_algebra.",
        f"From SSX Require Import Model Policies Rationals Witness {modules}.",
        "Local Open Scope ring_scope. Set Printing Depth 100000.",
        definitions,
    ]
    for names, expected in questions:
        shared = "".join(f"let {name} := {term} in " for name, term in names.items())
        numbers = listed(f"({term} : Q)" for term in expected)
        lines.append(f"Eval vm_compute in {shared}map parts {numbers}.")
    with build(SOURCES, jobs=1) as coq:
        coq.add("Questions", "\n".join(lines))
        coq.compile(["Questions"])
    assert not coq.errors, coq.errors["Questions"]
    answers = coq.printed["Questions"].split("= ")[1:]
    for (names, expected), answer in zip(questions, answers, strict=True):
        whole = [int(digits) for digits in re.findall(r"-?\d+", answer)]
        computed = map(Fraction, whole[::2], whole[1::2])
        for (term, number), in_coq in zip(expected.items(), computed, strict=True):
            assert in_coq == number, f"{term} is {in_coq}, not {number}, for {names}"
