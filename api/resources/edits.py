"""Correcting a floor plan as the editor does, and seeing what that does to a route."""

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from api.framework.endpoints import Endpoint
from api.framework.errors import Refused
from api.framework.fields import Strict, numbers
from api.resources.buildings import OfBuilding
from api.resources.jobs import ACCEPTED, accepted
from buildings import store
from buildings.editing.edits import Operation
from buildings.models import Space
from buildings.routing import Unreachable
from buildings.tasks import start_edit
from scheduling.models.policy import usual_visits

_POINT = {"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2}


@extend_schema_field(
    {
        "type": "array",
        "items": {
            "type": "object",
            "required": ["op", "floor"],
            "properties": {
                "op": {"type": "string", "enum": [operation.value for operation in Operation]},
                "floor": {"type": "string"},
                "room": {"type": "string"},
                "points": {"type": "array", "items": _POINT},
                "to_floor": {"type": "string", "nullable": True},
                "values": {"type": "object"},
            },
        },
    }
)
class EditList(serializers.JSONField):
    """`start_edit` checks it, as it does the editor's."""


class EditsSerializer(Strict):
    revision = serializers.UUIDField(help_text="The building's, when you read its floor plan.")
    edits = EditList()


class Edits(OfBuilding):
    @extend_schema(request=EditsSerializer, responses=ACCEPTED)
    @action(detail=True, methods=["post"])
    def edits(self, request: Request, slug: str) -> Response:
        """Change rooms, doors and paths. A job applies them all, and derives the network again."""
        with self.changing() as building:
            asked = self.body(EditsSerializer)
            revision = str(asked["revision"])
            job = start_edit(building, asked["edits"], revision=revision, user=self.user)
        return accepted(job, building, request)


class WalkerQuery(Strict):
    step_free = serializers.BooleanField(default=False)


class ShortestRouteSerializer(serializers.Serializer):
    words = serializers.CharField()
    length = serializers.FloatField()
    segments = numbers(help_text="Their numbers in the network.")


class Routes(Endpoint):
    queryset = Space.objects.select_related("floor__building")
    serializer_class = ShortestRouteSerializer

    @extend_schema(parameters=[WalkerQuery])
    @action(detail=True)
    def route(self, request: Request, pk: int) -> Response:
        """The shortest route from a room to a restroom, a lounge and an entrance, and back."""
        space, walker = self.get_object(), self.query(WalkerQuery)
        try:
            router = store.router(space.floor.building, usual_visits())
            route = router.routes(space.key, **walker)[0]
        except Unreachable as error:
            raise Refused(str(error)) from None
        found = {"words": route.words(), "length": route.length, "segments": sorted(route.segments)}
        return Response(self.shown(found))
