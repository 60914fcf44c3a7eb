"""Methods that simulate the infection, with their shared loop and statistics."""
