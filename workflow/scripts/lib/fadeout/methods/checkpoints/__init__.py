"""Saving a run, so that it can go on after it was stopped."""
