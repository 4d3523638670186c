"""What the definitions need and a reviewer can skip: parsing, limits, display and solvers."""
