"""The one search, which `check` and `search` share: a space of cases, its moves, and a climber.

Nothing here knows what is being measured. `runner` measures a claim's slack, and `worst_case` a
ratio of two values.
"""
