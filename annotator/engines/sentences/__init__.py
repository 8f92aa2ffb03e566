"""Aligning the sentences of two documents."""
