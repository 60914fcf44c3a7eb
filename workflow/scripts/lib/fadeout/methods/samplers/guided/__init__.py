"""Guided splitting: its rounds, its levels and its tilts."""
