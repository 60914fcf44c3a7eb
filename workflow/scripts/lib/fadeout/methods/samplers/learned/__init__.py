"""Splitting with a learned guide: its terrain, its guide and its runs."""
