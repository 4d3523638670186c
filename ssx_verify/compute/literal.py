"""The reference's functions, within limits. Nothing here changes a result."""

from collections import Counter
from fractions import Fraction
from functools import partial

from reference import algorithm1 as pseudocode
from reference import coupling, following, optimum, policies
from reference import lp as relaxation
from reference.certificate import Program
from reference.model import Starts
from reference.paths import Run
from reference.process import State
from reference.rounding import Rounding
from ssx_verify.compute import limits, solvers
from ssx_verify.compute.asking import held_to_the_rules
from ssx_verify.compute.policies import Definition
from ssx_verify.model.context import current
from ssx_verify.model.instance import Instance
from ssx_verify.model.listening import LPAsked, RewardAsked, heard
from ssx_verify.model.starts import LPSolution
from ssx_verify.model.work import afford, metered, remembered

_TREE = "The tree of every outcome"
_INSTEAD_OF_TREE = "ssx.value for its value alone", "ssx.simulate for an estimate", "fewer options"

_POLICY = "The exact value of this policy"
visits = metered(limits.MOST_POLICY_STEPS, _POLICY, "simulate")(policies.visits)
follow = metered(limits.MOST_TREE_STEPS, _TREE, *_INSTEAD_OF_TREE)(following.follow)
coupled_paths = metered(limits.MOST_COUPLING_STEPS, "Listing the coupled sample paths")(
    coupling.paths
)
earned = heard(RewardAsked)(policies.earned)


@remembered(32)
def solve(instance: Instance, idle: bool = False, first: State | None = None) -> optimum.Solution:
    limits.afford_recursion(instance, idle)
    return optimum.solve(instance, idle, first)


def clairvoyant(instance: Instance) -> Fraction:
    limits.afford_clairvoyant(instance)
    return optimum.clairvoyant(instance)


def value(
    instance: Instance, policy: Definition, x: Starts | None = None, horizon: int | None = None
) -> Fraction:
    """Of a policy that chooses among what is available. It may wait up to `horizon`."""
    limits.afford_survivals(instance, optimum.too_late(instance))
    with held_to_the_rules(instance, policy, x, horizon) as rule:
        taken = visits(instance, rule, remembers=rule.remembers)
    return policies.earned(instance, policies.marginals(taken))


@metered(limits.MOST_TREE_STEPS, _TREE, *_INSTEAD_OF_TREE)
def algorithm1(instance: Instance, x: Starts, rounding: Rounding) -> Run:
    # Each coin of one time doubles the paths, so a hopeless tree is refused before it grows.
    coins = max(Counter(time for _, time in x).values(), default=0)
    afford(2**coins, limits.MOST_TREE_STEPS, _TREE, "steps", *_INSTEAD_OF_TREE)
    return pseudocode.algorithm1(instance, x, rounding)


@remembered(32)
def formulate(instance: Instance, last: int) -> tuple[list[tuple[int, int]], Program]:
    limits.afford_lp(instance, last)
    return relaxation.formulate(instance, last)


@remembered(32)
def certified_lp(instance: Instance, last: int) -> relaxation.CertifiedLP:
    # Beyond the limit on rows it is refused for those.
    last_row = max(o.release for o in instance.options) + limits.MOST_LP_ROWS * current().limit
    limits.afford_survivals(instance, min(last, last_row), "--float")
    limits.afford_lp(instance, last)
    return relaxation.lp(instance, last, solvers.propose)


@heard(LPAsked)
def lp(instance: Instance, last: int | None = None) -> LPSolution:
    """The optimum over the times up to `last`: by default the paper's horizon."""
    last = relaxation.horizon(instance) if last is None else last
    best, x, _ = certified_lp(instance, last)
    return LPSolution.of(best, x, partial(has_one_optimum, instance, last))


@remembered(32)
def has_one_optimum(instance: Instance, last: int | None = None) -> bool:
    """Whether that LP has only one optimal x."""
    last = relaxation.horizon(instance) if last is None else last
    (variables, program), (_, x, dual) = formulate(instance, last), certified_lp(instance, last)
    primal = {k: x[start] for k, start in enumerate(variables) if start in x}
    return solvers.is_only_optimum(program, primal, dual)
