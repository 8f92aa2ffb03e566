"""Backing up, checking and rescuing a project file."""
