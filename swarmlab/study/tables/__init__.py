"""This package makes tables of the results of `compare`, as text, Markdown, CSV or LaTeX."""
