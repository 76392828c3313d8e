"""Makes a plot and its text fit into the room that it has in a figure."""
