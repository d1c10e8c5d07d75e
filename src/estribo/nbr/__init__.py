"""The Brazilian standards as pure functions and tables, a module per topic. They know nothing of members or files."""
