"""The columns of a staff table, and their headings in English, German, French and Spanish."""

#: The columns that an export writes, in order.
COLUMNS = (
    "name",
    "email",
    "office",
    "floor",
    "priority",
    "minimum",
    "wanted",
    "team",
    "unavailable",
    "step_free",
)

# Where a table has two headings for one column, the earlier here is read.
_HEADINGS = {
    "name": """full name, display name, employee name, staff name, person name, name and surname,
        vollständiger Name, Anzeigename, nom complet, nom et prénom, prénom et nom, nom prénom,
        prénom nom, nombre completo, nombre y apellidos, nom, nombre, employee, staff member,
        person, staff, occupant, Mitarbeiter, Mitarbeiterin, MitarbeiterIn, Mitarbeitende,
        employé, collaborateur, empleado""",
    "first_name": "given name, forename, first, first names, Vorname, prénom, nombre de pila",
    "last_name": """surname, family name, last, Nachname, Familienname, nom de famille, apellidos,
        apellido""",
    "email": """work email, work email address, business email, email address, primary email, mail,
        mail address, E-Mail-Adresse, Mailadresse, courriel, adresse e-mail, adresse mail,
        adresse électronique, mél, correo electrónico, correo, dirección de correo""",
    "office": """office number, office no, office nr, room, room number, room no, room nr, room id,
        office room, Büro, Buero, Büronummer, Büro-Nr, Raum, Raumnummer, Raum-Nr, Zimmer,
        Zimmernummer, bureau, numéro de bureau, n° de bureau, n° bureau, salle, pièce, oficina,
        despacho, sala, office location""",
    "floor": """level, storey, story, floor number, floor no, Etage, Stockwerk, Geschoss, Stock,
        Ebene, niveau, planta, piso""",
    "priority": "prio, weight, weighting, Priorität, Prioritaet, priorité, prioridad",
    "minimum": """min, minimum periods, min periods, fewest periods, fewest periods a week,
        at least, mindestens, mínimo""",
    "wanted": """wanted periods, periods wanted, wanted periods a week, wants, desired, requested,
        maximum, max, gewünscht, Wunsch, souhaité, deseado, máximo""",
    "team": """team name, group, Gruppe, Arbeitsgruppe, équipe, equipo, grupo, department, dept,
        Abteilung, département, service, departamento""",
    "unavailable": """cannot attend, not available, unavailability, absent, absences, days off,
        nicht verfügbar, abwesend, indisponible, indisponibilités, no disponible""",
    "step_free": """step-free access, step-free route, needs step-free, needs a step-free route,
        needs lift, needs elevator, wheelchair, barrierefrei, stufenlos, stufenfrei,
        sans marches, PMR, sin escalones, movilidad reducida""",
}
HEADINGS = {column: [*map(str.strip, text.split(","))] for column, text in _HEADINGS.items()}

#: A table must say who each row is about, in one of these ways.
IDENTIFYING = [("name",), ("first_name", "last_name"), ("email",)]
