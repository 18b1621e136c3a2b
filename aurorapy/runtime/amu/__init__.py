"""The helpers that only amu programs call."""
