"""The REST API: thin views on the domain functions that the admin and the staff pages call."""

import renames

renames.install()
