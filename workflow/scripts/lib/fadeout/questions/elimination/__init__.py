"""The least vaccination or treatment that ends the infection in time."""
