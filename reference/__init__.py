"""What "Sequential Selection with Expirations" defines, in exact rationals.

Read it beside the paper in this order: distribution, model, process, optimum, policies (Section
1.1); lp (3.1); paths, rounding, algorithm1 (3.2); coupling (4); then examples, sampling and ens.

`support/` holds what those files need and a reviewer can skip. A decorator from `limits` only
refuses a job that is too large, and one from `work` only keeps a result for the next call.
"""

# Lets ssx_verify tell this package from a user's own module called "reference".
IS_SSX_REFERENCE = True
