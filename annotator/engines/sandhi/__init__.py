"""Tone-sandhi marks and spoken tones."""
