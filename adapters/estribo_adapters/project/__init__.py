"""The project file: settings, structure and architecture as TOML that an engineer can edit."""
