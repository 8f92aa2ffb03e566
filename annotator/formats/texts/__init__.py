"""Running text and sentence pairs."""
