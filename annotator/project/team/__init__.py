"""Packets, merging, disputes and agreement."""
