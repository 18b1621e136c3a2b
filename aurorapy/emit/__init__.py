"""What every translation needs, from building Python nodes to running or writing them."""
