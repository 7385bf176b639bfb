"""The formulas of a family are laid out in the shortest of the usual ways, and `text` makes the lines of its block."""
