"""Formats with a time line."""
