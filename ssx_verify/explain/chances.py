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
from ssx_verify.explain import plays, policy_steps, programs, stories, writing
from ssx_verify.explain.events import Phrase, event_phrase, quoted
from ssx_verify.explain.plays import Play
from ssx_verify.explain.sheet import Explanation, Sheet, agree, equation, in_numbers
from ssx_verify.explain.stories import Story
from ssx_verify.explain.writing import NoCode
from ssx_verify.layout import words
from ssx_verify.layout.blocks import Block, Fold, Table
from ssx_verify.model.display import short


def _under(sheet: Sheet, play: Play) -> str:
    """Which run is meant, where there are several."""
    title = policy_steps.introduce(sheet, play).title
    several = sum(isinstance(named, Play) for named in sheet.names) > 1
    return f" under {title}" if several else ""


def probability(
    sheet: Sheet, value: Fraction, play: Play, event: Event, given: Event | None = None
) -> Explanation:
    asked = event_phrase(play.instance, event)

    def table() -> tuple[Table, Fraction]:
        paths = play.paths if given else _paths(play, asked)
        return stories.probability_table(paths, lambda p: (not given or given(p)) and event(p))

    return _question(sheet, value, play, ("Pr({})", "probability"), asked, given, table)


def mean(
    sheet: Sheet, value: Fraction, play: Play, quantity: Callable[[Path], Any], given: Event | None
) -> Explanation:
    def amount(path: Path) -> Hashable:
        return Fraction(quantity(path) if given is None or given(path) else 0), ""

    def table() -> tuple[Table, Fraction]:
        return _mean_table(play, stories.stories(play.paths, amount), "amount")

    return _question(sheet, value, play, ("E[{}]", "mean"), quoted(quantity), given, table)


def _paths(play: Play, event: Phrase) -> list[Path]:
    """Expiries are independent of the run, so a question about them alone needs none of it."""
    return [root(play.instance)] if event.about_expiries else play.paths


def _question(
    sheet: Sheet,
    value: Fraction,
    play: Play,
    names: tuple[str, str],  # in a title, and as a method of a run
    asked: Phrase,
    given: Event | None,
    table: Callable[[], tuple[Table, Fraction]],  # over the paths that meet the condition
) -> Explanation:
    condition = event_phrase(play.instance, given) if given else None

    def blocks() -> Iterator[Block]:
        numerator, above = table()
        yield from sheet.once(stories.LEGEND)
        if not (given and condition):
            agree(above, value)
            yield numerator
            return
        denominator, below = stories.probability_table(_paths(play, condition), given)
        agree(above / below, value)
        yield from ("The numerator, over the paths that also meet the condition:", numerator)
        yield from (f"The denominator, Pr({condition.words}):", denominator)
        yield f"The quotient is {policy_steps.quotient(above, below)}."

    def code() -> str:
        arguments = [asked.code, *([f"given={condition.code}"] if condition else [])]
        run = policy_steps.run_name(sheet, play)
        return writing.bracketed(f"{run}.{names[1]}(", arguments, ")", 4)

    title = names[0].format(f"{asked.words} | {condition.words}" if condition else asked.words)
    return Explanation(title + _under(sheet, play), blocks, code)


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
            table, summed = _mean_table(play, told, "earns")
            agree(summed, value)
            yield from (*sheet.once(stories.LEGEND), table)
        else:
            yield from _by_starts(sheet, play, value, forfeits)

    def code() -> str:
        _, arguments, run = policy_steps.introduce(sheet, play)
        if arguments is None:
            raise NoCode
        return f"{run}.value" if run else f"ssx.value({arguments})"

    return Explanation(f"The value of {policy_steps.introduce(sheet, play).title}", blocks, code)


def _by_starts(sheet: Sheet, play: Play, value: Fraction, forfeits: bool) -> Iterator[Block]:
    instance = play.instance
    if isinstance(play.policy, Rounding):
        chances = play.summary.selected
    else:
        rule = plays.asker(play)
        chances = marginals(literal.visits(instance, rule, remembers=rule.remembers))
    starts = {start: chance for start, chance in chances.items() if chance}
    summed = earned(instance, starts)
    yield programs.earnings(instance, starts, "Pr(selected)")
    if forfeits:
        yield f"The runs that exceed the capacity forfeit {short(summed - value)} of this sum."
    else:
        agree(summed, value)
    if play.few_paths and len(starts) <= policy_steps.MOST_FOLDED:
        behind = sheet.once(stories.LEGEND)
        for j, t in sorted(starts, key=lambda start: start[::-1]):
            behind.append(f"Option {words.name(instance, j)} is selected at time {t}:")
            behind += stories.probability_blocks(sheet, play.paths, selected(j, t), starts[j, t])
        yield Fold("Where each probability comes from", behind)
    else:
        yield "Each probability adds up the paths of the run, which are too many to list."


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
        else:
            explain = policy_steps.f_blocks if field == "f" else policy_steps.g_blocks
            yield from explain(sheet, play, offer)

    def code() -> str:
        run, start = policy_steps.run_name(sheet, play), f"[{option}, {time}]"
        return f"{run}.coins{start}" if field == "coin" else f"{run}.offers{start}.{field}"

    place = f"{words.options(play.instance, [option])} at time {time}"
    return Explanation(f"The {field} of {place}{_under(sheet, play)}", blocks, code)
