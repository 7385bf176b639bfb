"""The command's workers."""

from tanhwave.jobs import shared_pool as pool

__all__ = ["pool"]
