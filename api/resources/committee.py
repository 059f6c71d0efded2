"""Who manages a building, and letting its staff in."""

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from api.framework.fields import Strict, numbers
from api.resources.buildings import OfBuilding
from scheduling.accounts.committee import add_member, remove_member
from scheduling.accounts.invitations import invite, links_to_copy
from spreadsheets import MOST_ROWS


class MemberSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    username = serializers.CharField()
    email = serializers.CharField()


class CommitteeSerializer(serializers.Serializer):
    members = MemberSerializer(source="committee", many=True)


class CandidateSerializer(Strict):
    email = serializers.EmailField(max_length=254)


class NewMemberSerializer(serializers.Serializer):
    member = MemberSerializer()
    link = serializers.CharField(help_text="To pass on, if they need one and no mail is set up.")


class InvitingSerializer(Strict):
    people = numbers(max_length=MOST_ROWS, allow_empty=False)
    by = serializers.ChoiceField(["mail", "link"], help_text="With link, you pass them on.")


class InvitationSerializer(serializers.Serializer):
    person = serializers.IntegerField(source="person.pk")
    link = serializers.CharField()
    note = serializers.CharField(help_text="Where there is no link, why.")


class InvitationsSerializer(serializers.Serializer):
    mailed = serializers.IntegerField(default=0)
    links = InvitationSerializer(many=True, default=[])


class Committee(OfBuilding):
    @extend_schema(responses=CommitteeSerializer)
    @action(detail=True)
    def committee(self, request: Request, slug: str) -> Response:
        """The members of the building's committee."""
        return Response(self.shown(self.get_object(), CommitteeSerializer))

    @extend_schema(request=CandidateSerializer, responses={201: NewMemberSerializer})
    @committee.mapping.post
    def add_member(self, request: Request, slug: str) -> Response:
        """Put someone on the committee. An account is made for them if need be."""
        building = self.get_object()
        member, link = add_member(building, self.body(CandidateSerializer)["email"], by=self.user)
        added = self.shown({"member": member, "link": link}, NewMemberSerializer)
        return Response(added, status.HTTP_201_CREATED)

    @extend_schema(parameters=[OpenApiParameter("member", int, "path")])
    @action(detail=True, methods=["delete"], url_path="committee/<int:member>")
    def remove_member(self, request: Request, slug: str, member: int) -> Response:
        """Take someone off the committee."""
        building = self.get_object()
        remove_member(building, get_object_or_404(building.committee, pk=member), by=self.user)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=InvitingSerializer, responses=InvitationsSerializer)
    @action(detail=True, methods=["post"])
    def invitations(self, request: Request, slug: str) -> Response:
        """Invite members of staff to choose a password."""
        building, asked = self.get_object(), self.body(InvitingSerializer)
        staff = building.people.staff().in_bulk()
        if unknown := [pk for pk in asked["people"] if pk not in staff]:
            message = _("Nobody on this building's staff has the id %d.") % unknown[0]
            raise serializers.ValidationError({"people": message})
        people = [staff[pk] for pk in dict.fromkeys(asked["people"])]
        if asked["by"] == "mail":
            return Response(self.shown({"mailed": invite(building, people)}, InvitationsSerializer))
        links = links_to_copy(building, people, by=self.user)
        return Response(self.shown({"links": links}, InvitationsSerializer))
