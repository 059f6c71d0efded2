"""The wheel, unpacked away from the checkout. Its dependencies are those of the test run."""

import re
import subprocess
import sys
from zipfile import ZipFile

import pytest
import requests

from tests.installation import ROOT, Installation

PACKAGES = [
    "api",
    "buildings",
    "jobs",
    "optimization",
    "renames",
    "scheduling",
    "spreadsheets",
    "translation",
    "wideberth",
]


def files(folder):
    return {
        path.relative_to(ROOT).as_posix()
        for path in (ROOT / folder).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = ["hatchling", "build", "--target=wheel", f"--directory={folder}"]
    subprocess.run([sys.executable, "-m", *build], cwd=ROOT, check=True)
    with ZipFile(next(folder.glob("*.whl"))) as archive:
        yield archive


def test_the_wheel_holds_the_code_the_pages_and_nothing_else(wheel):
    code = {name for package in PACKAGES for name in files(package)}
    pages = {f"wideberth/{name}" for name in files("templates") | files("static")}

    assert {name for name in wheel.namelist() if ".dist-info/" not in name} == code | pages


def test_the_wheel_serves_a_page_with_its_styles(wheel, tmp_path):
    wheel.extractall(tmp_path / "site")

    with Installation(tmp_path / "data", code=tmp_path / "site") as installed:
        installed.run("migrate")
        url = installed.start("serve", "--port=0", "--processes=1", "--no-worker").url
        assets = re.findall(r'"(/static/[^"]+)"', requests.get(f"{url}/login/").text)

        assert "/static/css/base.css" in assets
        assert {requests.get(url + asset).status_code for asset in assets} == {200}
        assert "Anmelden" in requests.get(f"{url}/login/", headers={"Accept-Language": "de"}).text
