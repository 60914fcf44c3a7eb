"""Methods for the mean time to extinction of the SIS model."""
