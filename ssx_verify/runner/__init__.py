"""From a claim to its verdict: cases, the stages of the search, shrinking, and the results."""

from reference.support import fast_routes
from ssx_verify import values

fast_routes.install(fast_routes.Engines(values.optimum, values.value))
