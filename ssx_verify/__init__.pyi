# The public names. Each keeps working in every later release.

from . import strategies as strategies
from . import symbolic as symbolic
from .claims.claims import claim as claim
from .claims.comparisons import at_least as at_least
from .claims.comparisons import at_most as at_most
from .claims.comparisons import equal as equal
from .claims.family import Family as Family
from .claims.numbers import exp as exp
from .claims.paper import Paper as Paper
from .compute.decisions import optimal_policy as optimal_policy
from .compute.policies import STOP as STOP
from .compute.policies import greedy as greedy
from .compute.runs import run as run
from .compute.simulation import simulate as simulate
from .compute.solving import solve as solve
from .compute.values import algorithm1 as algorithm1
from .compute.values import attenuated as attenuated
from .compute.values import lp as lp
from .compute.values import optimum as optimum
from .compute.values import value as value
from .experiments.entry import fit as fit
from .experiments.entry import reproduce as reproduce
from .files.instances import load as load
from .files.saving import save as save
from .finding.families import closed_form as closed_form
from .finding.families import hard_family as hard_family
from .finding.lowest import search as search
from .finding.ratios import ratio as ratio
from .judge.checking import check as check
from .judge.checking import replay as replay
from .model.context import limit as limit
from .model.errors import InputError as InputError
from .model.errors import LimitError as LimitError
from .model.instance import Instance as Instance
from .model.instance import Option as Option
from .model.rounding import Rounding as Rounding
from .version import __version__ as __version__

def _refuse_shadowing() -> None: ...
