"""Work on many pairs at once."""
