"""From the exact optimum to whole-second controller settings."""
