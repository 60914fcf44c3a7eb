"""The default method, and the two named ones that leave pieces of their work to it."""
