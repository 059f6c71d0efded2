"""Who is in when: head counts, cohorts, and their pictures and tables."""
