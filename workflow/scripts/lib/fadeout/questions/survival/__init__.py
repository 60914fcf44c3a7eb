"""The chance that the infection is gone by a given time."""
