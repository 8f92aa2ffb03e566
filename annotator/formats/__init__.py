"""File formats, one to a module. `reading` detects and reads them, and `writing` lists and writes them."""
