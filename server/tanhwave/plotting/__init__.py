"""Figures and simulations of waves."""
