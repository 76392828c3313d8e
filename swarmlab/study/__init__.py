"""Studying algorithms: fair comparisons, and checks for your own rules and topologies."""
