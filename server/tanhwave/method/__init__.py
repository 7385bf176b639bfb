"""The tanh method in five steps, and the proof of what it finds."""
