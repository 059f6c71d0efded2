import io
import re
from gettext import GNUTranslations

import pytest
from django.conf import settings
from django.test import Client
from django.utils import translation
from django.utils.html import strip_tags

import translation as plain
from buildings.routing.directions import translate_directions
from scheduling.accounts.invitations import invite
from scheduling.models import Feed, Person
from scheduling.periods.holidays import closed_days
from scheduling.publishing.release import publish
from scripts import translations
from tests.fixtures.annex import MONDAY, SUNDAY
from tests.fixtures.staff_side import account_of, client_of

TRANSLATED = [code for code, _name in settings.LANGUAGES if code != settings.LANGUAGE_CODE]


@pytest.fixture(scope="module")
def seen_by_staff():
    return translations.marked(translations.SEEN_BY_STAFF)


def words(response):
    return " ".join(strip_tags(response.text).split())


@pytest.mark.parametrize("language", TRANSLATED)
def test_all_that_staff_see_is_translated_and_compiled(seen_by_staff, language):
    """If this fails, run `python -m scripts.translations` and fill in what it lists."""
    catalogue = translations.read(language)
    assert len(seen_by_staff) > 300
    assert list(translations.faults(catalogue, seen_by_staff)) == []
    assert "Model-translated" in catalogue.header_comment

    def texts(compiled):
        return GNUTranslations(io.BytesIO(compiled))._catalog | {"": ""}

    stored = translations.path_of(language, "mo").read_bytes()
    assert texts(stored) == texts(translations.compiled(catalogue))


def test_a_translation_keeps_the_markup_of_its_text():
    for language in TRANSLATED:
        for message in translations.read(language):
            if message.id and not message.pluralizable:
                assert re.findall("<.*?>", message.string) == re.findall("<.*?>", message.id)


def test_the_plain_packages_follow_djangos_language():
    with translation.override("fr"):
        assert plain.ngettext("%d person", "%d people", 0) == "%d personne"
    assert plain.ngettext("%d person", "%d people", 0) == "%d people"


@pytest.mark.parametrize(
    ("english", "german"),
    [
        (
            "north-west entrance 2, stair B; restroom 205",
            "Nordwesteingang 2, Treppe B; Toilette 205",
        ),
        ("Main door, lift 1 (out by stair A)", "Main door, Aufzug 1 (hinaus über Treppe A)"),
        (
            "lounge 7 on floor 3, stair A (back by stair B, stair C)",
            "Pausenraum 7 auf Etage 3, Treppe A (zurück über Treppe B, Treppe C)",
        ),
        ("stairwell 100% (old); liftshaft", "stairwell 100% (old); liftshaft"),
        ("", ""),
    ],
)
def test_stored_directions_are_translated_but_not_the_plans_own_names(english, german):
    assert translate_directions(english) == english
    with translation.override("de"):
        assert translate_directions(english) == german


def test_holidays_are_named_in_the_readers_language():
    day = MONDAY.replace(day=1)
    with translation.override("de"):
        assert closed_days("DE-SN", {}, day, day) == {day: "Neujahr"}
        assert closed_days("NZ", {}, day, day) == {day: "New Year's Day"}


def test_pages_follow_the_browser_until_the_person_chooses(staff, published):
    client, german = client_of(staff["Ada"]), {"Accept-Language": "de-AT,en;q=0.5"}
    page = words(client.get("/", headers=german))
    assert "Montag, 12. Januar, 08:00–12:00 Büro 101, Etage 1 Westeingang; Toilette 105." in page
    assert "Von einem Sprachmodell übersetzt. EnglishDeutschEspañolFrançais" in page
    assert client.post("/language/", {"language": "es", "next": "//elsewhere.example"}).url == "/"
    client.post("/language/", {"language": "xx"})
    other_browser = client_of(Person.objects.get(name="Ada"))
    assert "Lunes 12 de enero" in words(other_browser.get("/", headers=german))


def test_the_committee_and_the_api_stay_in_english(chair_client, building):
    french = {"Accept-Language": "fr"}
    assert "Sign out" in chair_client.get("/admin/", headers=french).text
    assert chair_client.get("/api/v1/me/", headers=french)["Content-Language"] == "en-gb"


def test_signing_in_keeps_the_browsers_language_for_mail(staff):
    user = account_of(staff["Ada"])
    user.set_password("a long enough phrase")
    user.save()
    fields = {"username": user.email, "password": "a long enough phrase"}
    for language in ("fr", "de"):
        Client().post("/login/", fields, headers={"Accept-Language": language})
        assert Person.objects.get(name="Ada").language == "fr"


def test_each_person_gets_mail_and_feeds_in_their_own_language(
    building, staff, draft, sent_mail, settings
):
    settings.STAFF_LANGUAGE = "es"
    feed = Feed.objects.create(user=account_of(staff["Ada"]), building=building)
    Person.objects.filter(name="Ada").update(language="fr")
    with translation.override("de"):
        publish(draft, MONDAY, SUNDAY)
        invite(building, building.people.filter(name__in=["Ada", "Ben"]))
    mail = {}
    for each in sent_mail():
        mail[each.to[0]] = mail.get(each.to[0], "") + f"{each.subject} {each.body}"
    for text in ("Le comité a publié", "12 janvier 2037", "Entrée ouest", "Votre invitation"):
        assert text in mail["ada@example.org"]
    for text in ("12 de enero de 2037", "Su invitación"):
        assert text in mail["ben@example.org"]
    assert "LOCATION:Bureau 101" in Client().get(feed.path).text
