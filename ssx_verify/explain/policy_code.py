"""A policy of a working, as Python that uses only the public names."""

from reference.process import STOP, Action
from reference.rounding import Rounding
from ssx_verify.explain import writing
from ssx_verify.explain.formulas import quantities
from ssx_verify.explain.plays import FEW_OFFERS, Play, asker, decisions
from ssx_verify.explain.sheet import Sheet
from ssx_verify.explain.writing import NoCode

MOST_DECISIONS = 200


def arguments_of_run(sheet: Sheet, play: Play) -> tuple[list[str], str]:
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
