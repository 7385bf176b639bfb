"""All that is said to the user about the method."""
