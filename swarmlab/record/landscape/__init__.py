"""Evaluates the objective at extra points, so that a figure can show its shape.

These calls of the objective are not part of the run, and they are not counted as evaluations.
"""

from .grid import Landscape, other_coordinates, sample

__all__ = ["Landscape", "other_coordinates", "sample"]
