"""Compiled loops. They allocate nothing, and only typed functions in `solver` call them."""
