"""The helpers that only Noa programs call."""
