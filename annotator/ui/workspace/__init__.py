"""The page for one open project."""
