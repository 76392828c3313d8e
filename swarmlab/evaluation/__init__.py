"""This package finds the cost of each point. Nothing here knows about particles.

evaluator.py calls the objective function and counts the calls. parallel.py and vectorized.py do
that for many points at once. cache.py keeps known costs in memory, and journal.py keeps them in a
file. workers.py has the processes for parallel evaluation. budget.py decides when a run has
to stop.
"""
