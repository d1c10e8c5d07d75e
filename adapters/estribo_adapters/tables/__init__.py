"""Results as data: results.json and schedule.csv."""
