"""The version, which every output records."""


def version() -> str:
    """As in pyproject.toml. The package's metadata is slow to load."""
    return "0.1.0"
