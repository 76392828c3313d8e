"""This package records runs, saves them to files, and explains them in words."""
