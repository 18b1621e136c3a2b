"""Python's own doors to a program: the import hook, notebooks and `.pyz` files."""
