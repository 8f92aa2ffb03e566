"""Proofreading what has a reading to go by: a romanisation, the characters beside it, and Han-lo."""
