"""Each kind of member is designed, detailed, and then checked with the bars as placed."""
