"""Solving one system or thousands: `run` hands them to a crew, and passes the answers to an output."""
