"""Formats that hold words, tags, links or marks."""
