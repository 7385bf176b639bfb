"""All that is said to the user about the method is worded here: results, notes, hovers, diagnostics and derivations."""
