"""Splitting with a learned guide: the guide, its training and its runs."""
