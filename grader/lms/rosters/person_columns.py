"""Finding a roster's columns by their headings, and reading a person from them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from grader.core.identity import first_name_first, squashed
from grader.core.records import Person
from grader.lms.rosters.roster import RosterRow, cell

# The likeliest heading comes first: "ID" is the student's number only where nothing says so more clearly.
_NUMBER = (
    "student id, student number, student id number, student no, student num, student nr, sis user id, sis id, "
    "id number, id no, org defined id, institutional id, university id, campus id, banner id, empl id, sid, uin, "
    "matriculation number, matric number, matric no, registration number, registration no, reg no, roll number, "
    "roll no, enrolment number, enrollment number, candidate number, matrikelnummer, id nummer, studentnummer, "
    "numéro étudiant, numéro d'étudiant, numéro d'identification, número de id, número de identificação, matrícula, "
    "matricule, matricola, 学号, 学籍番号, 학번, id, uid, user id"
)
_USERNAME = (
    "username, login, login id, sis login id, net id, user, benutzername, anmeldename, nom d'utilisateur, "
    "nombre de usuario, gebruikersnaam, 用户名"
)
_EMAIL = (
    "email, email address, student email, mail, e-mail-adresse, e-mailadres, courriel, adresse de courriel, correo, "
    "dirección de correo, correo electrónico, endereço de email, 邮箱, 电子邮件地址"
)
_FULL_NAME = (
    "full name, student name, student's name, name, student, display name, sortable name, last first, "
    "vollständiger name, nom complet, nombre completo, nome completo, volledige naam, naam, 姓名, 全名, 氏名, "
    "nom, nombre, nome"
)
_FIRST_NAME = "first name, given name, given names, forename, first, vorname, prénom, voornaam, nombre, nome, 名"
_LAST_NAME = (
    "last name, surname, family name, last, nachname, nom de famille, apellido, apellidos, apellido(s), sobrenome, "
    "cognome, achternaam, 姓, nom, name"
)
_TEAM = "team, team name, group, group name, gruppe, groupe, équipe, grupo, equipo, gruppo, groep, 小组"
_TEAM_ENDINGS = ("team", "teams", "group", "groups")


@dataclass(frozen=True, slots=True)
class RosterTable:
    """A table, read on the supposition that one of its rows is the header."""

    header: tuple[str, ...]
    below: Sequence[tuple[int, list[str]]]

    def rows(self) -> Iterator[tuple[int, tuple[str, ...]]]:
        """Each row's number and cells, filled out to the header's width. A repeat of the header is passed over."""
        for line, cells in self.below:
            row = (*cells, *[""] * (len(self.header) - len(cells)))
            if row != self.header:
                yield line, row


def find(header: Sequence[str], headings: str) -> int | None:
    """The column of the first of some comma-separated headings that is there, in any case or punctuation."""
    present = [squashed(heading) for heading in header]
    return next((present.index(wanted) for wanted in map(squashed, headings.split(",")) if wanted in present), None)


@dataclass(frozen=True, slots=True)
class PersonColumns:
    """The columns in which a roster gives a student's ids and name."""

    number: int | None = None
    username: int | None = None
    email: int | None = None
    full_name: int | None = None
    first_name: int | None = None
    last_name: int | None = None
    team: int | None = None

    @classmethod
    def of(cls, header: Sequence[str]) -> "PersonColumns":
        keys = (find(header, _NUMBER), find(header, _USERNAME), find(header, _EMAIL))
        first, last = find(header, _FIRST_NAME), find(header, _LAST_NAME)
        team = find(header, _TEAM)
        if team is None:  # Brightspace heads it with the name of the set, such as "Lab Groups".
            team = next((index for index, text in enumerate(header) if squashed(text).endswith(_TEAM_ENDINGS)), None)
        if first is not None and last is not None:
            return cls(*keys, first_name=first, last_name=last, team=team)
        full = find(header, _FULL_NAME)
        return cls(*keys, full_name=last if full is None else full, team=team)

    @property
    def indices(self) -> list[int]:
        every = (self.number, self.username, self.email, self.full_name, self.first_name, self.last_name)
        return sorted({index for index in every if index is not None})

    def read(self, line: int, cells: tuple[str, ...], lms: str = "", key: str = "") -> RosterRow:
        # Brightspace's "#" and a spreadsheet's apostrophe only protect leading zeros.
        number, username, email = (cell(cells, i).lstrip("#'") for i in (self.number, self.username, self.email))
        name = f"{cell(cells, self.first_name)} {cell(cells, self.last_name)}".strip()
        name = name or first_name_first(cell(cells, self.full_name))
        if number.casefold() in ("-", "n/a"):
            number = ""
        person = Person(
            number or username or email or key or name, name, lms, key, username, email, cell(cells, self.team)
        )
        return RosterRow(person, line, cells, numbered=bool(number))
