"""Fast routes to the values that `reference` defines. Tests hold each one equal to it."""
