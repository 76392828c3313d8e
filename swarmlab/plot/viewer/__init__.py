"""The replay of a run in a web browser.

The Python here prepares the data, and the files in `page/` draw it. The page computes no PSO.
"""
