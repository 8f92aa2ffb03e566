"""Links between Taiwanese and Mandarin phrases."""
