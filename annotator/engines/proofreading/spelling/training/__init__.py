"""Building the speller: its tables and language models, and made-up writers for its ranker to learn from."""
