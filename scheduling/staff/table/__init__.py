"""The staff table: reading, previewing, importing and exporting it."""
