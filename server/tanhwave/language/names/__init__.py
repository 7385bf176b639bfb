"""This package settles what each name is, and warns where a second reading exists."""
