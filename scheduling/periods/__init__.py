"""When: a policy's periods, absences from them, and public holidays."""
