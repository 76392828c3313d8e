"""This package compares algorithms fairly, and checks your own velocity rules and topologies."""
