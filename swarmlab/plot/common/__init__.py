"""Holds the code that both the figures and the replay (a web page that shows a run) need.

These modules import neither matplotlib nor NumPy, because the replay must work without them.
"""
