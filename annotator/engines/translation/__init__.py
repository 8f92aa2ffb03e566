"""Drafting a missing side, and aligning the words of a translation."""
