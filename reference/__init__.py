"""What "Sequential Selection with Expirations" defines, in exact rationals.

Read it beside the paper in this order: distribution, model, process, optimum, policies (Section
1.1); lp and certificate (3.1); paths, rounding, algorithm1 (3.2); coupling (4); then sampling and
ens. `beyond` holds our own policies.

It imports only Python's own library, checks no input and refuses no job. A call of `spend` changes
no result: it lets a caller stop a job that takes too long.
"""

# Lets ssx_verify tell this package from a user's own module called "reference".
IS_SSX_REFERENCE = True
