"""The helpers that only Aurora programs call."""
