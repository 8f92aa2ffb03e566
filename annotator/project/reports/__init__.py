"""What a project can tell of itself."""
