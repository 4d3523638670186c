"""The process of `reference.process` once more, with every path kept apart."""

from functools import partial

from reference import process
from reference.model import Instance
from reference.paths import Draw, Path, Run, evaluate, root
from reference.process import STOP, Rule, State


def follow(instance: Instance, rule: Rule) -> Run:
    """The tree of a policy that chooses among what is available."""
    ended, pending = [], [(root(instance), 1)]
    while pending:
        before, time = pending.pop()
        for path, state in evaluate([before], partial(_state, time)):
            if process.finished(instance, state):
                ended.append(path)
                continue
            for action, chance in rule(state).items():
                choice = Draw("choice", action, time, chance)
                if action is STOP:
                    ended += path.then(choice)
                elif action is None:
                    pending += [(waited, time + 1) for waited in path.then(choice)]
                else:
                    considered = (*path.considerations, (action, time))
                    (chosen,) = path.then(choice, considerations=considered)
                    pending += [(p, _next_free(p, time)) for p in chosen.select([action], time)]
    return Run(instance, ended[::-1])


def _state(time: int, path: Path) -> State:
    started = {start.option for start in path.starts}
    options = range(len(path.instance))
    remaining = tuple(j for j in options if j not in started and path.alive(j, time))
    running = tuple(sorted((j, t) for j, t, s in path.starts if t + s > time))
    return State(time, remaining, path.room, running, path.considerations)


def _next_free(path: Path, time: int) -> int:
    ends = [t + s for _, t, s in path.starts if t + s > time]
    return time if len(ends) < path.instance.decision_makers else min(ends)
