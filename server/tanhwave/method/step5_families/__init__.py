"""Step 5 of the paper: build the solutions, and test them. Its `builder` takes each branch through four jobs.

1. `parametrise` chooses the free constants, and gives the others in terms of them.
2. `deduplicate` drops what another family holds, and joins two that differ only in signs.
3. `format` writes the formulas as an author would.
4. `reality` finds when a wave is real.

`blocks` then has the text proved, and `shape` says what wave it is. `bounds` limits all the algebra, and a branch that
passes them is reported as such.
"""
