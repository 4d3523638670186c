"""A policy at work on an instance: its name, its table of x, f and coins, and its Python."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, NamedTuple

from reference.algorithm1 import gets_a_coin
from reference.beyond.priced import PRICED, best_form
from reference.model import Starts
from reference.paths import Path, Run
from reference.policies import safe
from reference.process import STOP, Action
from reference.rounding import ALGORITHM1, Offer, Rounding
from ssx_verify.compute import literal, policies, runs
from ssx_verify.compute.asking import Asker
from ssx_verify.compute.decisions import optimal_policy
from ssx_verify.compute.engines.merged_run import merged_run
from ssx_verify.compute.limits import MOST_OPTIONS_ON_TREE
from ssx_verify.compute.summary import Summary
from ssx_verify.explain import stories, writing
from ssx_verify.explain.formulas import Formula, Symbol, quantities, traced
from ssx_verify.explain.sheet import Sheet, abridged, bounded, in_numbers
from ssx_verify.explain.writing import NoCode
from ssx_verify.layout import words
from ssx_verify.layout.blocks import Block, Fold, Table
from ssx_verify.layout.working import Step
from ssx_verify.model.display import short
from ssx_verify.model.errors import LimitError
from ssx_verify.model.instance import Instance

FEW_OFFERS = 4  # up to here, what each coin was computed from gets a step
MOST_DECISIONS = 200
MOST_FOLDED = 8  # tables of paths that nobody asked about
FEW_PATHS = 2000
TITLES = {
    "algorithm1": "Algorithm 1",
    "algorithm1_raw": "Algorithm 1, ranking by raw value",
    "attenuated": "the attenuated policy",
    "conset": "ConSet",
    "greedy_by_ratio": "greedy by reward per step",
    "greedy_raw": "greedy by raw value",
    "optimum": "the optimal policy",
    "optimum_idle": "the optimal policy with waiting",
    "priced": "the priced policy",
    "safe": "Safe",
    "simalg": "SimAlg",
    "simalg_half": "SimAlg with the factor 1/2",
}
_SYMBOLS = {"x": "x", "survival": "p", "f": "f", "g": "g", "used": "u"}
_MEANINGS = {
    "survival": "p is the probability that the option is unexpired",
    "f": "f is the probability that the DM is free and the option not yet {gone}, given that it "
    "is unexpired",
    "g": "g is the probability that the option is unexpired and not yet {gone}, with the DM free "
    "and not taken by a better option",
    "used": "u is the sum of x/p over the option's earlier times",
}


@dataclass(frozen=True, eq=False)
class Play:
    """A policy, with all that fixes its run."""

    instance: Instance
    policy: policies.Definition
    x: Starts | None
    trace: Callable[..., Formula]  # calls a function, and gives the formula of its result
    horizon: int | None = None

    @cached_property
    def run(self) -> Run | None:
        """The tree of outcomes, unless it is too large."""
        if len({j for j, _ in self.x or ()}) <= MOST_OPTIONS_ON_TREE:
            with suppress(LimitError):
                policy = self.name or self.policy
                return runs.run(self.instance, policy, x=self.x, horizon=self.horizon)  # type: ignore[arg-type]
        return None

    @property
    def paths(self) -> list[Path]:
        if self.run is None:
            raise LimitError("The run has too many paths to list.")
        return self.run.paths

    @property
    def few_paths(self) -> list[Path]:
        """The paths, if they are quick to merge; and otherwise none."""
        return self.run.paths if self.run and len(self.run.paths) <= FEW_PATHS else []

    @property
    def rounding(self) -> Rounding:
        assert isinstance(self.policy, Rounding)
        return self.policy

    @cached_property
    def summary(self) -> Summary:
        return merged_run(self.instance, self.x or {}, self.rounding)

    @cached_property
    def name(self) -> str | None:
        """The name that `ssx.run` takes, if it has one."""
        return next((name for name, known in policies.NAMED.items() if known == self.policy), None)

    @property
    def title(self) -> str:
        if self.name:
            return TITLES.get(self.name, self.name)
        if isinstance(self.policy, Rounding):
            changed = "another coin" if self.policy.coin is not ALGORITHM1.coin else "other rules"
            return f"Algorithm 1 with {changed}"
        name = policies.name_of(self.policy)
        return "the claim's policy" if name == "policy" else f"the policy {words.cut(name, 40)}"

    def coin_formula(self, offer: Offer) -> Formula:
        symbols = {
            field: traced(Symbol(getattr(offer, field), letter, f"offer.{field}"))
            for field, letter in _SYMBOLS.items()
        }
        return self.trace(self.rounding.coin, offer._replace(**symbols))  # type: ignore[arg-type]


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
            lines, arguments = _arguments(sheet, play)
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
    columns = [field for field, letter in _SYMBOLS.items() if letter in letters or field == "x"]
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
    yield Table(["time", "option", *(_SYMBOLS[c] for c in columns), "coin"], abridged(rows))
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


def asker(play: Play) -> Asker:
    policy = safe(play.x or {}) if isinstance(play.policy, policies.Safe) else play.policy
    if isinstance(policy, policies.Optimum):
        policy = optimal_policy(play.instance, idle=policy.idle)
    assert callable(policy)
    return Asker(play.instance, policy, play.horizon)


def decisions(play: Play) -> dict[tuple[Any, ...], dict[Action, Fraction]]:
    """What the policy answers to each question that it is asked."""
    rule = asker(play)
    literal.visits(play.instance, rule, remembers=rule.remembers)
    return {question: dict(lottery) for question, lottery in rule.answers.items()}


def _arguments(sheet: Sheet, play: Play) -> tuple[list[str], str]:
    """The lines that define the policy, and the arguments of `ssx.run`."""
    lines, policy = [], f'"{play.name}"'
    if not play.name:
        policy = sheet.fresh_name("policy")
        define = _rounding_code if isinstance(play.policy, Rounding) else _table_code
        lines = define(sheet, play, policy)
    arguments = [sheet.instance_name(play.instance), policy]
    arguments += [] if play.x is None else [f"x={sheet.x_code(play.x)}"]
    arguments += [] if play.horizon is None else [f"horizon={play.horizon}"]
    return lines, ", ".join(arguments)


def _rounding_code(sheet: Sheet, play: Play, name: str) -> list[str]:
    rounding, offers, coins = play.rounding, play.summary.offers, play.summary.coins
    formulas = {start: play.coin_formula(offers[start]) for start in coins}
    table, lines, codes = f"{name}_coins", [], set()
    if len(offers) <= FEW_OFFERS or not any(any(quantities(f)) for f in formulas.values()):
        codes = {sheet.in_code(formula) for formula in formulas.values()}
    if len(codes) == 1:
        coin = codes.pop()
    elif len(offers) <= FEW_OFFERS and len(coins) == len(offers):
        entries = (f"{start}: lambda offer: {sheet.in_code(f)}" for start, f in formulas.items())
        lines = [f"{table} = {writing.bracketed('{', entries, '}')}"]
        coin = f"{table}[offer.option, offer.time](offer)"
    else:
        lines = ["# The coins that the claim computed.", f"{table} = {writing.starts_code(coins)}"]
        coin = f"{table}.get((offer.option, offer.time), 1)"
    keywords = [f"{key}=True" for key in ("reconsider", "skip") if getattr(rounding, key)]
    if callable(rounding.order):
        ranks = {start: -rank for rank, start in enumerate(offers)}
        keywords.append(f"order=lambda instance, option, time: {ranks}[option, time]")
    elif rounding.order != "reward":
        keywords.append(f'order="{rounding.order}"')
    made = writing.bracketed("ssx.Rounding(", [f"lambda offer: {coin}", *keywords], ")", used=10)
    return [*lines, f"{name} = {made}"]


def _table_code(sheet: Sheet, play: Play, name: str) -> list[str]:
    """A function of the claim's own cannot be named here, but its decisions can be listed."""
    answers, extra = decisions(play), asker(play).keywords
    if not 0 < len(answers) <= MOST_DECISIONS:
        raise NoCode

    def action(chosen: Action) -> str:
        return "ssx.STOP" if chosen is STOP else str(chosen)

    entries = []
    for (time, available, room, history), lottery in answers.items():
        key = [str(time), str(available)]
        key += [writing.fraction_code(room) if room is not None else "None"] * ("room" in extra)
        key += [str(history)] * ("history" in extra)
        chances = ", ".join(f"{action(a)}: {writing.fraction_code(p)}" for a, p in lottery.items())
        answer = action(*lottery) if len(lottery) == 1 else f"{{{chances}}}"
        entries.append(f"({', '.join(key)}): {answer}")
    seen = ", ".join(["time", "available", *extra])
    return [
        f"# What the claim's policy does at each ({seen}) that it meets.",
        f"{name}_table = {writing.bracketed('{', entries, '}')}",
        f"{name} = lambda instance, {seen}: {name}_table[{seen}]",
    ]
