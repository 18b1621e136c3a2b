"""A program that arrives an entry at a time: the REPL, and the conversation that notebooks share."""
