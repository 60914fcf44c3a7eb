"""Clocks, locks, signals, atomic files and limits, which know nothing of infections."""
