"""The lines along which people walk inside one space."""
