"""Keeping a project file complete, and backing up, checking and rescuing it."""
