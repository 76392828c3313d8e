"""Makes the replay, which is a web page on which you can step through a recorded run.

The Python here prepares the data, and the files in `page/` draw it. The page computes no PSO.
"""
