"""Contact networks: generate, mix, read and describe them."""
