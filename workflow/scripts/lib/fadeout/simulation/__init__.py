"""The simulator behind which the kernels stand, the pilot run, and independent replicates."""
