"""The README's commands run, and the manual's links lead somewhere."""

import re
import subprocess
import sys

import pytest

from tests.installation import ROOT, Installation

README = ROOT / "README.md"
MANUAL = sorted(ROOT.glob("docs/*.md"))
PAGES = [*sorted(ROOT.glob("*.md")), ROOT / "examples/README.md", *MANUAL]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    broken = []
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{path}#{anchor}")
    assert broken == []


def test_the_readme_leads_to_every_page():
    linked = set(re.findall(r"\(docs/([\w-]+\.md)", README.read_text()))
    assert linked == {page.name for page in MANUAL}


def test_every_command_is_listed():
    commands = {path.stem for path in ROOT.glob("*/management/commands/[!_]*.py")}
    listed = set(re.findall(r"`(\w+)[ `]", (ROOT / "docs/commands.md").read_text()))
    assert "plan" in commands
    assert commands - listed == set()


@pytest.mark.slow
def test_the_readmes_commands_publish_a_rota(tmp_path):
    (commands,) = re.findall(r"```sh\n(wideberth .*?)```", README.read_text(), re.DOTALL)
    script = f'wideberth() {{ "{sys.executable}" -m wideberth "$@"; }}\n{commands}'
    environment = Installation(tmp_path / "data").environment

    done = subprocess.run(
        ["sh", "-ec", script], cwd=ROOT, env=environment, capture_output=True, text=True
    )

    assert done.returncode == 0, done.stderr
    floors = re.findall(r"^Floor (\w+): \d+ rooms, (\d+) offices$", done.stdout, re.MULTILINE)
    assert floors == [("1", "20"), ("2", "20"), ("3", "20")], done.stdout
    cohorts = re.findall(r"^\w+ 2027-01-1[1-5] \S+ +[1-9]\d* in$", done.stdout, re.MULTILINE)
    assert len(cohorts) == 10, done.stdout
    assert done.stdout.endswith("Published as version 1.\n")
