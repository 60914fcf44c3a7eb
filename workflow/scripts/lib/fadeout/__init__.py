"""Mean time to extinction of endemic infections on contact networks."""

__version__ = "0.1.0"
