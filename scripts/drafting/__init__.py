"""Draw made-up buildings as drafting offices would, so that their readers have an exact truth."""
