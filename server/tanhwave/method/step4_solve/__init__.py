"""Step 4 of the paper: solve the algebraic systems, by the elimination in `tanhwave.algebra`.

`cases` solves one system, after the quick test in `painleve`. `search` gives every candidate its turns, and `roots`
holds what has come of each. The roots that `any_profile` finds are no waves in particular, and are set aside.
"""
