"""The one search, which looks for a claim's counterexample or for the lowest value of a ratio.

what is tried        space (candidates), points (their x), traits and numbers (their fields)
where it comes from  drawing and by_hypothesis, grid, known; edits, which make neighbours
how it is judged     evaluator, own_work
how it is improved   landscape, climbing, shrinking
for `check`          stages, tally, trends
for `search`         ratios, descent, lowest; families
"""
