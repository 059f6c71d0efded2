"""What a space is used for, from words, categories and the kinds table."""
