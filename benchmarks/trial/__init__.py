"""Every number that a question reports, judged by brute force on small models."""
