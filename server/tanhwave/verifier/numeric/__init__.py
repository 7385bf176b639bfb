"""The numeric test."""
