"""The master equation of a class model, by brute force. It imports nothing from fadeout."""
