"""Each wave is listed once. A family is dropped on exact grounds or modulo a prime, and never by a numeric fit."""
