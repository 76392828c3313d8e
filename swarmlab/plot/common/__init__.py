"""What both the figures and the replay need.

These modules import neither matplotlib nor NumPy, because the replay must work without them.
"""
