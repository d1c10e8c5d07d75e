"""Reading and writing IFC files."""
