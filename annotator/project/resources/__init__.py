"""The dictionaries that a user installs or adds."""
