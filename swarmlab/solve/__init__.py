"""Solving a problem in one call: `minimize`, `maximize`, `pareto`, and a method for SciPy."""
