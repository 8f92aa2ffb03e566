"""Proofreading Han text as people write it: candidates for words, and a learnt ranker that may leave them be."""
