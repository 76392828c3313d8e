"""The tables of a comparison: what is in them, and how each format writes them."""
