"""The steps for what a run gives: a probability, a mean, an f, or the policy's value."""

from collections.abc import Callable, Hashable, Iterator
from fractions import Fraction
from typing import Any

from reference.distribution import total
from reference.events import selected
from reference.paths import Event, Path, root
from reference.policies import earned, marginals
from reference.rounding import Rounding
from ssx_verify.compute import literal
from ssx_verify.explain import plays, stories, writing
from ssx_verify.explain.events import Phrase, event_phrase, quoted
from ssx_verify.explain.plays import Play
from ssx_verify.explain.sheet import Explanation, Sheet, abridged, agree, equation, in_numbers
from ssx_verify.explain.stories import Story
from ssx_verify.explain.writing import NoCode
from ssx_verify.layout import words
from ssx_verify.layout.blocks import Block, Fold, Table
from ssx_verify.model.display import short

TOO_MANY_PATHS = "The run has too many paths to list."


def _under(sheet: Sheet, play: Play) -> str:
    """Which run is meant, where there are several."""
    title = plays.introduce(sheet, play).title
    several = sum(isinstance(named, Play) for named in sheet.names) > 1
    return f" under {title}" if several else ""


def _call(sheet: Sheet, play: Play, method: str, asked: Phrase, given: Phrase | None) -> str:
    arguments = [asked.code, *([f"given={given.code}"] if given else [])]
    return writing.bracketed(f"{plays.run_name(sheet, play)}.{method}(", arguments, ")", used=4)


def _condition(play: Play, given: Event, phrase: Phrase) -> tuple[list[Block], Fraction]:
    assert play.run
    # Expiries are independent of the run, so its coins and services need not be told.
    paths = [root(play.instance)] if phrase.about_expiries else play.run.paths
    table, chance = stories.probability_table(paths, given)
    return [f"The denominator, Pr({phrase.words}):", table], chance


def _quotient(above: Fraction, below: Fraction, value: Fraction) -> str:
    agree(above / below, value)
    quotient = f"({words.operand(above)}) / ({words.operand(below)})"
    return f"The quotient is {words.equals(quotient, value)}."


def probability(
    sheet: Sheet, value: Fraction, play: Play, event: Event, given: Event | None = None
) -> Explanation:
    asked = event_phrase(play.instance, event)
    condition = event_phrase(play.instance, given) if given else None

    def blocks() -> Iterator[Block]:
        if not play.run:
            yield TOO_MANY_PATHS
            return
        yield from sheet.once(stories.LEGEND)
        if not (given and condition):
            paths = [root(play.instance)] if asked.about_expiries else play.run.paths
            table, chance = stories.probability_table(paths, event)
            agree(chance, value)
            yield table
            return
        table, both = stories.probability_table(play.run.paths, lambda p: given(p) and event(p))
        denominator, chance = _condition(play, given, condition)
        yield from ("The numerator, that both happen:", table, *denominator)
        yield _quotient(both, chance, value)

    title = f"Pr({asked.words} | {condition.words})" if condition else f"Pr({asked.words})"
    return Explanation(
        title + _under(sheet, play),
        blocks,
        lambda: _call(sheet, play, "probability", asked, condition),
    )


def mean(
    sheet: Sheet, value: Fraction, play: Play, quantity: Callable[[Path], Any], given: Event | None
) -> Explanation:
    asked = quoted(quantity)
    condition = event_phrase(play.instance, given) if given else None

    def amount(path: Path) -> Fraction:
        return Fraction(quantity(path) if given is None or given(path) else 0)

    def blocks() -> Iterator[Block]:
        if not play.run:
            yield TOO_MANY_PATHS
            return
        yield from sheet.once(stories.LEGEND)
        told = stories.stories(play.run.paths, lambda path: (amount(path), ""))
        table, summed = _mean_table(play, told, "amount")
        if not (given and condition):
            agree(summed, value)
            yield table
            return
        denominator, chance = _condition(play, given, condition)
        yield from ("The numerator, over the paths that meet the condition:", table, *denominator)
        yield _quotient(summed, chance, value)

    title = f"E[{asked.words} | {condition.words}]" if condition else f"E[{asked.words}]"
    return Explanation(
        title + _under(sheet, play), blocks, lambda: _call(sheet, play, "mean", asked, condition)
    )


def _amount(story: Story) -> tuple[Fraction, str]:
    """A story's outcome is a number here, and how it comes about."""
    assert isinstance(story.outcome, tuple)
    return story.outcome


def _mean_table(play: Play, told: list[Story], heading: str) -> tuple[Table, Fraction]:
    counted = [story for story in told if _amount(story)[0]]
    summed = rest = total(story.chance * _amount(story)[0] for story in counted)
    rows = []
    for story in stories.likeliest(counted):
        amount, how = _amount(story)
        share = story.chance * amount
        rows.append(
            [story.told(play.instance), story.arithmetic, how or short(amount), short(share)]
        )
        rest -= share
    if len(rows) < len(counted):
        rows.append([f"{len(counted) - len(rows):,} less likely paths", "", "", short(rest)])
    if len(counted) < len(told):
        chance = 1 - total(story.chance for story in counted)
        rows.append(["any other path", short(chance), "0", "0"])
    header = ["path", "probability", heading, "product"]
    return Table(header, rows, ["sum", "", "", short(summed)]), summed


def _pay(path: Path) -> Hashable:
    """What the path earns, and from whom: "2 (option 1) + 1 (option 3)"."""
    instance = path.instance
    pays = [(instance.options[j].pay(t, s), j) for j, t, s in path.starts if path.earned]
    terms = [f"{words.operand(pay)} ({words.options(instance, [j])})" for pay, j in pays if pay]
    return path.earned, " + ".join(terms)


def policy_value(sheet: Sheet, value: Fraction, play: Play) -> Explanation:
    rounding, instance = play.policy, play.instance
    forfeits = (
        isinstance(rounding, Rounding) and instance.capacity is not None and not rounding.skip
    )

    def blocks() -> Iterator[Block]:
        told = stories.stories(play.few_paths, _pay) if play.few_paths else []
        if told and (forfeits or len(told) <= stories.MOST_PATHS):
            table, summed = _mean_table(play, told, "pay")
            agree(summed, value)
            yield from (*sheet.once(stories.LEGEND), table)
        else:
            yield from _by_starts(sheet, play, value, forfeits)

    def code() -> str:
        _, arguments, run = plays.introduce(sheet, play)
        if arguments is None:
            raise NoCode
        return f"{run}.value" if run else f"ssx.value({arguments})"

    return Explanation(f"The value of {plays.introduce(sheet, play).title}", blocks, code)


def _by_starts(sheet: Sheet, play: Play, value: Fraction, forfeits: bool) -> Iterator[Block]:
    instance = play.instance
    if isinstance(play.policy, Rounding):
        chances = play.summary.selected
    else:
        rule = plays.asker(play)
        chances = marginals(literal.visits(instance, rule, remembers=rule.remembers))
    starts = sorted((start for start, p in chances.items() if p), key=lambda start: start[::-1])
    rows = []
    for j, t in starts:
        numbers = chances[j, t], instance.reward(j, t), chances[j, t] * instance.reward(j, t)
        rows.append([str(t), words.name(instance, j), *map(short, numbers)])
    summed = earned(instance, chances)
    header = ["time", "option", "Pr(selected)", "reward", "product"]
    yield Table(header, abridged(rows), ["sum", "", "", "", short(summed)])
    if forfeits:
        yield f"The runs that exceed the capacity forfeit {short(summed - value)} of this sum."
    else:
        agree(summed, value)
    if play.few_paths and len(starts) <= plays.MOST_FOLDED:
        behind = sheet.once(stories.LEGEND)
        for j, t in starts:
            table, _ = stories.probability_table(play.few_paths, selected(j, t))
            behind += [f"Option {words.name(instance, j)} is selected at time {t}:", table]
        yield Fold("The paths behind each probability", behind)


def offered(
    sheet: Sheet, value: Fraction, play: Play, field: str, option: int, time: int
) -> Explanation:
    """An f, a g or a coin. The run's own table has them all."""

    def blocks() -> Iterator[Block]:
        offer = play.summary.offers[option, time]
        if field == "coin":
            formula = play.coin_formula(offer)
            forms = [sheet.in_symbols(formula, lettered=False), in_numbers(formula)]
            yield f"The coin is {equation(forms, value)}."
        elif not play.run:
            yield TOO_MANY_PATHS
        else:
            yield from sheet.once(stories.LEGEND)
            yield from (plays.f_blocks if field == "f" else plays.g_blocks)(play, offer)

    def code() -> str:
        run, start = plays.run_name(sheet, play), f"[{option}, {time}]"
        return f"{run}.coins{start}" if field == "coin" else f"{run}.offers{start}.{field}"

    place = f"{words.options(play.instance, [option])} at time {time}"
    return Explanation(f"The {field} of {place}{_under(sheet, play)}", blocks, code)
