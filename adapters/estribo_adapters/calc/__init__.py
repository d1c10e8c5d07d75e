"""`estribo calc`: one calculation at a time, through the functions that the members use."""
