"""A branch is written as formulas in free constants, after `admissible` has found that the system allows it."""
