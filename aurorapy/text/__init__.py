"""What every front end needs to read a program: sources, spans, tokens and diagnostics."""
