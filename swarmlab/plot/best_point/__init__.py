"""Draws the best point of a run: how it moved, which method moved it, and the cost around it."""
