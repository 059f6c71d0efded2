"""What every resource shares: base views, fields, errors, paging and the schema."""
