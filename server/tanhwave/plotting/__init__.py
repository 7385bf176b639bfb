"""This package draws waves with Matplotlib, and simulates the lattices that carry them."""
