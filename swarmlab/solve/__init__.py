"""Solves a problem in one call, with `minimize`, `maximize`, `pareto`, or through SciPy."""
