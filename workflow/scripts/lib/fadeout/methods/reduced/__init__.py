"""The reduced model, in which each community is only alive or dead."""
