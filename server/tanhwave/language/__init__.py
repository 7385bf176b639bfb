"""The `.dde` language: text to systems and solution blocks, and expressions back to text."""
