"""Turning points into costs. Nothing here knows about particles.

evaluator.py calls the objective and counts the calls. parallel.py and vectorized.py do the same for
many points at once. cache.py and journal.py supply costs that are already known. budget.py decides
when a run has to stop.
"""
