"""Methods without sampling: class models, the master equation and the optimal path."""
