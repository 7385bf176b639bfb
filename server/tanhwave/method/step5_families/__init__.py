"""Step 5: from the solver's branches to a minimal, readable and proved list of families.

1. `admissible` drops the branches that the system's numbers or `assume` lines rule out.
2. `parametrisations` tries `orders` of the constants to choose the free ones, and `conditions` picks the `where` lines.
3. `minimal` keeps the parametrisations that no other one holds, and follows up where a denominator vanishes. `reciprocals`
   finds what a system with exponentials gives twice.
4. `radicals` takes the roots. `signs` drops mirror images, and joins what differs only in signs.
5. `formulas` and `text` write each block, `arctangents` gives an imaginary logarithm its real form, `reality` says
   when a block is real, and `blocks` has the text proved.

`effort` bounds the algebra of them all. A branch that no order tames is reported as failed, never dropped.
"""
