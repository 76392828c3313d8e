"""Recording runs, saving them to files, and explaining them in words."""
