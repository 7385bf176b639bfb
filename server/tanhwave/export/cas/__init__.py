"""Computer algebra systems."""
