"""The dialogs for working as a team."""
