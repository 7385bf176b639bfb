"""Exact travelling waves of nonlinear lattice equations and PDEs."""
