"""Buildings: their floor plans, how those are imported, and the walking network."""

import renames

renames.install()
