"""What each name is: inference, resolution, and the warnings where a second reading exists."""
