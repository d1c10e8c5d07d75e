"""Structure and Loads to Forces and stability."""
