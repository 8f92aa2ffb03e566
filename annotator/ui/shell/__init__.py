"""The application: its window, menus, commands and keys."""
