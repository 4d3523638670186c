"""What "Sequential Selection with Expirations" defines, in exact rationals.

Read beside the paper in this order: model, process, optimum, policies, lp, rounding.
"""

# Lets ssx_verify tell this package from a user's own module called "reference".
IS_SSX_REFERENCE = True
