"""Records a release: its interface, and the files and backup that it makes of a made-up annex.

Run it on the released commit, which names the folder:

    python -m tests.promises.record tests/promises/releases/$(git rev-parse --short HEAD)
"""

import lzma
import os
import sys
import tempfile
from pathlib import Path

STAFF = """name,email,office,priority,wanted,team,unavailable,step_free
Ada Example,ada@example.org,101,2,4,Lab,Fri,
Ben Example,ben@example.org,102,1,3,,Mon; Wed pm,
Cy Example,cy@example.org,104,1,2,Lab,,
Zoë Example,zoe@example.org,201,1,2,,,yes
"""
POLICY = 'separation = "7 m"\nfloor_limit = "50%"\nvisits = ["restroom", "entrance"]\ncycle = 2\n'


def record(folder, scratch):
    from django.core.management import call_command

    from tests.fixtures.plan_files import annex_file
    from tests.promises.interface import interface, public_python_names

    facts = interface(Path.cwd(), set(public_python_names(Path.cwd())))
    (folder / "interface.txt.xz").write_bytes(lzma.compress("\n".join(facts).encode()))

    (scratch / "annex.geojson").write_bytes(annex_file())
    (scratch / "staff.csv").write_text(STAFF)
    (scratch / "policy.toml").write_text(POLICY)
    policy = ["--policy", str(scratch / "policy.toml")]
    call_command("migrate", verbosity=0)
    place = ["--slug=annex", "--timezone=Europe/Berlin"]
    call_command("import_building", scratch / "annex.geojson", *place)
    call_command("import_staff", scratch / "staff.csv", "--building=annex")
    call_command("plan", "annex", *policy, "--week=2037-W03", "--weeks=2", "--publish")
    for name, command in {
        "building.geojson": ["export_building", "annex"],
        "staff.csv": ["export_staff", "annex"],
        "problem.json": ["export_problem", "annex", *policy],
    }.items():
        with (folder / name).open("w", encoding="utf-8") as file:
            call_command(*command, stdout=file)
    with (folder / "result.json").open("w") as file:
        call_command("solve", folder / "problem.json", stdout=file)
    (folder / "policy.toml").write_bytes(live_a_little())
    call_command("backup", folder / "backup.zip", replace=True)


def live_a_little():
    """Give up, claim, take leave, close and subscribe, through the API. Returns the policy file."""
    from django.contrib.auth.models import User
    from rest_framework.test import APIClient

    from scheduling.models import Person

    ada = Person.objects.get(name="Ada Example")
    ada.user = User.objects.create_user("ada@example.org", "ada@example.org")
    ada.save()
    ada.building.committee.add(ada.user)
    client = APIClient(SERVER_NAME="localhost")
    client.force_authenticate(ada.user)
    first, second, *_others, last = ada.slots.order_by("start")

    def whole(day):
        return {"starts_on": str(day), "ends_on": str(day)}

    for path, body in [
        (f"slots/{first.pk}/give-up/", {}),
        (f"slots/{second.pk}/give-up/", {}),
        (f"people/{ada.pk}/claim/", {"date": str(second.date), "part": second.part}),
        ("leave/", {"person": ada.pk, **whole(last.date)}),
        ("closures/", {"building": "annex", "reason": "Painting", **whole("2037-01-19")}),
        ("feeds/", {"building": "annex"}),
        ("feeds/", {"building": "annex", "floor": "1"}),
    ]:
        response = client.post(f"/api/v1/{path}", body, format="json")
        assert response.status_code < 300, (path, response.content)
    return client.get(f"/api/v1/policies/{ada.building.policies.get().pk}/file/").content


if __name__ == "__main__":
    import django

    with tempfile.TemporaryDirectory() as scratch:
        os.environ.pop("DATABASE_URL", None)
        os.environ |= {
            "DJANGO_SETTINGS_MODULE": "wideberth.settings",
            "WIDEBERTH_DATA_DIR": scratch,
            # Given this way, it stays out of the backup.
            "WIDEBERTH_SECRET_KEY": "only for recording a release, and never for a real site ...",
        }
        django.setup()
        target = Path(sys.argv[1]).resolve()
        target.mkdir(parents=True, exist_ok=True)
        record(target, Path(scratch))
