"""Staff pages, feeds and publishing over a year of weeks."""
