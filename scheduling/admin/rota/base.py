from functools import cached_property
from typing import Any

from django.shortcuts import get_object_or_404

from buildings.admin.pages import BuildingPage
from scheduling.admin.checks import checks_at_once
from scheduling.models import Rota
from scheduling.planning.checking import Review, review
from scheduling.planning.quality import proof_words
from scheduling.publishing.release import latest_version
from scheduling.publishing.status import draft_faults


class RotaPage(BuildingPage):
    """A page about the rota in the URL."""

    #: Which of the rota's tabs this is.
    tab = ""

    @cached_property
    def rota(self) -> Rota:
        return get_object_or_404(self.building.rotas, pk=self.kwargs["rota"])

    @cached_property
    def checked(self) -> Review:
        return review(self.rota)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        step = "compare" if self.rota.is_draft and self.tab else "publish"
        context = super().get_context_data(**{"title": self.rota.name, "step": step} | kwargs)
        matters = bool(self.tab) and self._still_matters()
        checking = matters and not checks_at_once(self.request, self.building)
        faults = draft_faults(self.rota) if matters and not checking else []
        return context | {
            "rota": self.rota,
            "tab": self.tab,
            "faults": faults,
            "checking": checking,
            "proof": proof_words(self.rota),
        }

    def _still_matters(self) -> bool:
        return self.rota.is_draft or self.rota.version == latest_version(self.building)
