"""Hakka words and readings."""
