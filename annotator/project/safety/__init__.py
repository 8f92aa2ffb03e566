"""Keeping a project sound: backups, conflicted copies, and the check of this machine."""
