"""Passes over Python's `ast` that know no language."""
