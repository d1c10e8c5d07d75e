"""All that touches files and the terminal."""
