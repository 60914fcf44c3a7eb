"""The chances behind the answers, by exact solves and by simulation, on a bare process."""
