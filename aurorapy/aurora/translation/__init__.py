"""From Aurora's syntax tree to Python's."""
