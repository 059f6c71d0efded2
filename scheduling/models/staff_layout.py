from django.db import models

from buildings.models import Building


class StaffLayout(models.Model):
    """What the committee has said about their staff tables, kept for the next upload.

    The fields are those of `scheduling.staff.Choices` that hold for more than one file.
    """

    building = models.OneToOneField(Building, models.CASCADE, related_name="+")
    columns = models.JSONField(default=dict)
    words = models.JSONField(default=dict)
    date_order = models.CharField(max_length=3, blank=True)
    site = models.TextField(blank=True)
    share_desks = models.BooleanField(default=False)

    def __str__(self) -> str:
        return str(self.building)
