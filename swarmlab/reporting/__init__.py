"""Writes a report of a run or a comparison, as HTML, Markdown and LaTeX.

`run_report.py` and `comparison_report.py` decide what a report says. They return a `Document`, and
`writing.py` turns that into files.
"""
