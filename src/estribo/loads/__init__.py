"""Architecture and Structure to Loads."""
