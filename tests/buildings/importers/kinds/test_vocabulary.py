import pytest

from buildings.importers.floors import floors_of_files, level_in
from buildings.importers.kinds.vocabulary import kind_of, roles_of
from buildings.importers.labels import parse_label

NAMES = {
    "office": ["Open-plan office", "Großraumbüro", "Buero Meier", "BUREAU 12", "Despacho"],
    "corridor": ["Lift lobby", "Flur 1.OG Treppe", "DEGAGEMENT A-D", "Pasillo", "e01_hallways"],
    "stairs": ["Stairwell B", "Nottreppe", "ESCALIER B1", "Escalera 2"],
    "lift": ["Elevator", "Lastenaufzug", "Asc", "Ascensor"],
    "restroom": ["Men's", "WC Damen", "Sanitaires F", "Aseos", "Baño"],
    "lounge": ["Office kitchen", "Teeküche", "Salle de pause", "Sala de descanso"],
    "other": ["Lecture hall", "Lift motor room", "Technikraum", "Réserve", "Almacén"],
    "": ["", "101", "Mentoring", "Shoplifting", "Room"],
}


@pytest.mark.parametrize("kind", NAMES)
def test_names_give_kinds_in_four_languages(kind):
    assert {name: kind_of(name) for name in NAMES[kind]} == dict.fromkeys(NAMES[kind], kind)


def test_layer_names_give_roles():
    roles = {
        "A-AREA": {"room"},
        "A-AREA-GROS": {"outline"},
        "RoomOutlines": {"room"},
        "Outline": {"outline"},
        "Innentüren": {"door"},
        "Indoor": set(),
    }
    assert {name: roles_of(name) for name in roles} == roles


def test_floor_names_give_levels():
    levels = {
        "-2": -2,
        "03": 3,
        "B2": -2,
        "Level B1": -1,
        "level-2": 2,
        "Level -1": -1,
        "floor_-1": -1,
        "3rd floor": 3,
        "Second Floor": 2,
        "Lower ground": -1,
        "2. UG": -2,
        "1. Obergeschoss": 1,
        "Rez-de-chaussée": 0,
        "2ème étage": 2,
        "R+3": 3,
        "R-1": -1,
        "Planta baja": 0,
        "Planta 4": 4,
        "5F": 5,
        "e02_rooms_3857": 2,
        "rooms_2021": None,
        "floor plan": None,
    }
    assert {name: level_in(name) for name in levels} == levels


def test_files_show_their_floor_in_a_folder_or_a_changing_number():
    assert floors_of_files(["Level 2/rooms.shp"]) == {"Level 2/rooms.shp": "2"}
    assert list(floors_of_files(["B12_1.dxf", "B12_2.dxf"]).values()) == ["1", "2"]
    assert floors_of_files(["haus7.dxf"]) == {}


@pytest.mark.parametrize("name", ["ELEV EQ RM", "Elevator Machine Room", "STOR", "UPS/BATT RM"])
def test_plant_and_stores_are_neither_lifts_nor_offices(name):
    assert kind_of(name) == "other"


@pytest.mark.parametrize(
    ("text", "parsed"),
    [
        ("Office 101", ("101", "Office", None)),
        ("101 Office", ("101", "Office", None)),
        ("B015 a \nSanitaires F", ("B015 a", "Sanitaires F", None)),
        ("A-1.07\nBüro\nF = 12,5 m²", ("A-1.07", "Büro", None)),
        ("Lab 2\n1.104\n120 SF", ("1.104", "Lab 2", None)),
        ("A023\nScolarité\n2/3 places", ("A023", "Scolarité", 3)),
        ("204 M", ("204", "M", None)),
        ("3C\nStore\n3.2 x 4.5", ("3C", "Store", None)),
        ("101M", ("101M", "", None)),
        ("Palier 2.09 m²", ("", "Palier", None)),
    ],
)
def test_a_label_parts_into_number_name_and_desks(text, parsed):
    assert parse_label(text) == parsed
