"""The inequalities that make a block real are worked out from its formulas, whether the solver or a user wrote it."""
