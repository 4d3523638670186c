"""The step that sets out a policy: its rules, and its table of coins or of decisions."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from reference.algorithm1 import gets_a_coin
from reference.beyond.priced import PRICED, best_form
from reference.model import Starts
from reference.paths import Path
from reference.rounding import Offer, Rounding
from ssx_verify.explain import stories
from ssx_verify.explain.plays import FEW_OFFERS, SYMBOLS, Play, decisions
from ssx_verify.explain.policy_code import arguments_of_run
from ssx_verify.explain.sheet import Sheet, abridged, bounded, in_numbers
from ssx_verify.explain.writing import NoCode
from ssx_verify.layout import words
from ssx_verify.layout.blocks import Block, Fold, Table
from ssx_verify.layout.working import Step
from ssx_verify.model.display import short
from ssx_verify.model.errors import LimitError
from ssx_verify.model.instance import Instance

MOST_FOLDED = 8  # tables of paths that nobody asked about
_MEANINGS = {
    "survival": "p is the probability that the option is unexpired",
    "f": "f is the probability that the DM is free and the option not yet {gone}, given that it "
    "is unexpired",
    "g": "g is the probability that the option is unexpired and not yet {gone}, with the DM free "
    "and not taken by a better option",
    "used": "u is the sum of x/p over the option's earlier times",
}


class Names(NamedTuple):
    """How the text and the notebook speak of a play. None where the notebook cannot."""

    title: str
    arguments: str | None  # for `ssx.value`
    run: str | None


def introduce(sheet: Sheet, play: Play) -> Names:
    """Write the step that sets out the policy, if there is none yet."""
    if play not in sheet.names:
        title = play.title + sheet.on(play.instance)
        if again := sheet.fresh_name(title).removeprefix(title):
            title += f" (run {again})"
        blocks = bounded(
            partial(_coins if isinstance(play.policy, Rounding) else _rule, sheet, play)
        )
        names, lines = Names(title, None, None), list[str]()
        with suppress(NoCode, LimitError):
            lines, arguments = arguments_of_run(sheet, play)
            names = Names(title, arguments, sheet.fresh_name("run") if play.run else None)
            lines += [f"{names.run} = ssx.run({arguments})"] if names.run else []
        sheet.names[play] = names
        sheet.steps.append(Step(f"The run of {title}", blocks, "\n".join(lines)))
    introduced: Names = sheet.names[play]
    return introduced


def run_name(sheet: Sheet, play: Play) -> str:
    if (name := introduce(sheet, play).run) is None:
        raise NoCode
    return name


def _coins(sheet: Sheet, play: Play) -> Iterator[Block]:
    offers, coins = play.summary.offers, play.summary.coins
    formulas = {start: play.coin_formula(offers[start]) for start in coins}
    forms = {s: sheet.in_symbols(f, len(offers) <= FEW_OFFERS) for s, f in formulas.items()}
    distinct = set(forms.values())
    letters = {word.strip("()|") for form in distinct for word in form.replace("^", " ").split()}
    columns = [field for field, letter in SYMBOLS.items() if letter in letters or field == "x"]
    chance = distinct.pop() if (is_uniform := len(distinct) == 1) else "given in the table"
    if play.policy is PRICED:
        yield from _prices(play.instance, play.x or {})
    yield from sheet.once(_rules(play.rounding, play.instance))
    meanings = [_MEANINGS[field].format(gone=_gone(play.rounding)) for field in columns[1:]]
    new = [meaning for meaning in meanings if sheet.once(meaning)]
    yield f"The probability of heads is {chance}." + f" Here {'; '.join(new)}." * bool(new)

    def coin(start: tuple[int, int]) -> str:
        if start not in coins:
            return "undefined"
        shown = "" if is_uniform and len(offers) > FEW_OFFERS else in_numbers(formulas[start])
        text = words.equals(shown if is_uniform else forms[start], coins[start])
        return text + ", flipped as 1" * (coins[start] > 1)

    rows = [
        [
            str(t),
            words.name(play.instance, j),
            *(short(getattr(o, c)) for c in columns),
            coin((j, t)),
        ]
        for (j, t), o in offers.items()
    ]
    yield Table(["time", "option", *(SYMBOLS[c] for c in columns), "coin"], abridged(rows))
    uncertain = [offer for offer in offers.values() if offer.f != 1]
    if "f" in columns and 0 < len(uncertain) <= MOST_FOLDED and play.few_paths:
        shown = [block for offer in uncertain for block in f_blocks(sheet, play, offer)]
        yield Fold("Where each f below 1 comes from", shown)


def _prices(instance: Instance, x: Starts) -> Iterator[Block]:
    form, rows = best_form(instance, x), []
    for (j, t), price in form.prices.items():
        reward, surplus = instance.reward(j, t), form.surpluses.get((j, t), 0)
        rows.append(
            [str(t), words.name(instance, j), *map(short, (x[j, t], reward, price, surplus))]
        )
    yield (
        "From the last offer to the first, each gets a price: the later surplus that a start there "
        "may block, by keeping a DM busy, by using its option up or by taking room. Its surplus is "
        "x times what its reward leaves over that price. Only an offer with a surplus gets a coin."
    )
    if len(rows) < len(x):
        yield "It keeps to the light options or to the heavy ones, whichever have more surplus."
    yield Table(["time", "option", "x", "reward", "price", "surplus"], abridged(rows))


def _gone(rounding: Rounding) -> str:
    """What ends an option's chances."""
    return "selected" if rounding.reconsider else "considered"


def _rules(rounding: Rounding, instance: Instance) -> str:
    order = {
        "reward": "the highest reward",
        "value": "the highest value",
        "index": "the lowest number",
    }
    best = order[rounding.order] if isinstance(rounding.order, str) else "the highest score"
    text = (
        f"Whenever the decision-maker (DM) is free, each option that is unexpired and not yet "
        f"{_gone(rounding)} flips a coin, and is considered on heads. The considered option with "
        f"{best} is selected; the table lists the best first."
    )
    if instance.decision_makers > 1:
        text += " Each further DM that is free selects the next best."
    if instance.capacity is None:
        return text
    if rounding.skip:
        return f"{text} One that does not fit is passed over."
    return f"{text} A run that exceeds the capacity earns nothing."


def f_blocks(sheet: Sheet, play: Play, offer: Offer) -> Iterator[Block]:
    event = partial(_gets_a_coin, play.rounding, offer.option, offer.time)
    option, chance = words.options(play.instance, [offer.option]), offer.f * offer.survival
    yield from sheet.once(stories.LEGEND)
    yield (
        f"The probability that at time {offer.time} the DM is free, and {option} is unexpired and "
        f"not yet {_gone(play.rounding)}:"
    )
    yield from stories.probability_blocks(sheet, play.paths, event, chance)
    if offer.survival != 1:
        yield f"Divided by p, that gives f = {quotient(chance, offer.survival)}."


def g_blocks(sheet: Sheet, play: Play, offer: Offer) -> Iterator[Block]:
    rounding, j, t = play.rounding, offer.option, offer.time
    in_turn = rounding.offered(play.instance, play.x or {})[t]
    better = in_turn[: in_turn.index(j)]

    def reached(path: Path) -> bool:
        taken = sum(path.selected(i, t) for i in better)
        return _gets_a_coin(rounding, j, t, path) and taken < path.free_dms(t)

    yield f"Here {_MEANINGS['g'].format(gone=_gone(rounding))}."
    yield from stories.probability_blocks(sheet, play.paths, reached, offer.g)


def quotient(above: Fraction, below: Fraction) -> str:
    return words.equals(f"({words.operand(above)}) / ({words.operand(below)})", above / below)


def _gets_a_coin(rounding: Rounding, option: int, time: int, path: Path) -> bool:
    """On a finished path, only what came before that time takes an option out of the pool."""
    before = path._replace(
        considerations=tuple((j, t) for j, t in path.considerations if t < time),
        starts=tuple(start for start in path.starts if start.time < time),
    )
    return gets_a_coin(rounding, option, time, before)


def _rule(sheet: Sheet, play: Play) -> Iterator[Block]:
    if play.name in ("optimum", "optimum_idle"):
        yield "It takes the best choice; in a tie, the lowest number."
        return
    rows = []
    for (time, available, room, history), lottery in decisions(play).items():
        seen = words.options(play.instance, available)
        seen += "" if room is None else f", capacity left {short(room)}"
        earlier = [f"{words.name(play.instance, j)} at time {t}" for j, t in history or ()]
        seen += f", after {words.listed(earlier)}" if earlier else ""
        deeds = [
            stories.deed(play.instance, action) + f" ({short(chance)})" * (chance != 1)
            for action, chance in lottery.items()
        ]
        rows.append([str(time), seen, words.listed(deeds, "or")])
    yield Table(["time", "available", "the policy"], abridged(rows))
