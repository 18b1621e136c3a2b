"""What only Aurora needs to know: which scope each call reaches, and who supplies each free name."""
