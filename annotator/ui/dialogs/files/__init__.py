"""The dialogs that read, write and rescue files."""
