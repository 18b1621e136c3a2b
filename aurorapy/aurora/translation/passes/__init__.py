"""The passes that only Aurora needs. `rules` says where they stand among the shared ones."""
