"""What the window knows of the open project: its list, the pair on screen, and the searches under way."""
