"""Staff, policies, rotas, their publication, and calendars."""

import renames

renames.install()
