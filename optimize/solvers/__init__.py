"""The solvers. Each is given the same Pyomo model, and none knows of railways."""
