"""From a path to the bytes or text of one network."""
