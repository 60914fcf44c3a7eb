"""The kinds of study: what one point of each takes, and how it is computed."""
