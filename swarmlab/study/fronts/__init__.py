"""This package lets `compare` work with several objectives, where each run ends with a front."""
