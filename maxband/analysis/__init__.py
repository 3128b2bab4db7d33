"""What the report says about a plan beyond its timing, found by solving variations of it."""
