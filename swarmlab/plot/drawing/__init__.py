"""Helpers that the figures use to draw with matplotlib."""
