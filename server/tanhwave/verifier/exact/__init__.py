"""The exact proof."""
