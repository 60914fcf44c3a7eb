"""Formats that say for themselves what their nodes and edges are."""
