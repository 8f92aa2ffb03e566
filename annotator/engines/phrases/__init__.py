"""LangGeh spacing."""
