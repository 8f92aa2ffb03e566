"""Parts of speech, and the Mandarin glosses that they go by."""
