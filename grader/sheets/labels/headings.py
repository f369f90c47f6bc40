"""The words that head a column or label a value, and what each stands for."""

import re
import unicodedata
from enum import IntEnum, auto
from functools import lru_cache
from typing import NamedTuple

from grader.core.patterns import regex
from grader.sheets.table import Row


class Role(IntEnum):
    PROBLEM = auto()
    QUESTION = auto()
    ANSWER = auto()
    UNIT = auto()
    SENSE = auto()  # T or C, or a direction
    SIGN = auto()
    FACTOR = auto()
    STUDENT_ID = auto()
    LOGIN = auto()
    NAME = auto()
    FIRST_NAME = auto()
    LAST_NAME = auto()
    TIME = auto()
    REMARK = auto()
    OTHER = auto()
    UNKNOWN = auto()  # of a heading that is none of our words


QUALIFYING_ROLES = (Role.UNIT, Role.SENSE, Role.SIGN, Role.FACTOR, Role.REMARK)


class Heading(NamedTuple):
    role: Role
    rank: int  # of two columns with one role, the lower rank is the one meant


# Best first. Case, accents, spaces and punctuation do not count, nor "your" or "my" in front.
_WORDS = {
    Role.PROBLEM: """problem, problem id, problem name, problem number, problem no, problems, prob, prob no, exercise,
        exercise id, exercise no, exercise number, ex, task, aufgabe, problema, ejercicio, probleme, exercice,
        esercizio, exercicio, opgave, задача, 题目, 习题, 题号""",
    Role.QUESTION: """question, question id, question number, question no, question name, questions, qid, q, qn, ques,
        q no, part, subquestion, subpart, item, quantity, variable, symbol, parameter, unknown, label, field, key,
        dof, frage, teilaufgabe, pregunta, domanda, pergunta, questao, vraag, вопрос, 问题, 小题""",
    Role.ANSWER: """final answer, answer, student answer, answers, ans, answer value, response, responses,
        submitted answer, result, results, value, values, final value, numerical answer, numeric answer,
        numerical value, magnitude, solution, antwort, ergebnis, wert, losung, respuesta, resultado, valor, reponse,
        resultat, valeur, risposta, resposta, antwoord, ответ, 答案, 回答, 结果""",
    Role.UNIT: """unit, units, answer unit, answer units, unit of measure, unit of measurement, uom, einheit, unidad,
        unidades, unite, unita, unidade, eenheid, единица, 单位""",
    Role.SENSE: """t/c, c/t, t or c, c or t, t/c/z, t/c/0, tension/compression, tension or compression, tens/comp,
        compression/tension, compression or tension, sense, direction, dir, nature, state, zug/druck, 拉/压""",
    Role.SIGN: "sign, vorzeichen, signo, signe",
    Role.FACTOR: "factor, multiplier, scale, scale factor, exponent, power of ten, power of 10",
    Role.STUDENT_ID: """student id, student number, student no, student nr, student num, student id number,
        student id no, id number, id no, sid, sis user id, org defined id, university id, matriculation number,
        matriculation no, matric number, matric no, matric, registration number, registration no, reg no, roll number,
        roll no, enrollment number, enrolment number, candidate number, matrikelnummer, matrikelnr, matricula,
        matricola, numero etudiant, studentnummer, 学号, 學號, 学籍番号, 학번, id""",
    Role.LOGIN: """username, user id, login, login id, net id, email, email address, student email, mail,
        e mail adresse, correo, 邮箱""",
    Role.NAME: """name, student name, full name, student full name, name of student, first and last name, student,
        nombre, nom, nome, naam, имя, фио, 姓名, 氏名, 이름""",
    Role.FIRST_NAME: "first name, given name, forename, vorname, prenom",
    Role.LAST_NAME: "last name, surname, family name, nachname, apellido, apellidos",
    Role.TIME: """completion time, timestamp, submitted, submitted at, submitted on, submission time, submission date,
        date submitted, completed, end date, recorded date, time, date, date time, zeitstempel, marca temporal,
        horodateur, 提交时间, last modified time, start time, start date, started on""",
    Role.REMARK: "comment, comments, note, notes, remark, remarks, working, workings, work, explanation, feedback",
    Role.OTHER: """prompt, description, hint, points, marks, score, total score, total points, max points, grade,
        section, group, class, course, attempt, status, time taken, ip address, response id""",
}
_KINDS = {
    "node": r"nod(?:e|al|o)|joint|support|point|knoten|nudo|n(?:oe|œ)ud|节点|結點",
    "element": r"element[eo]?|elem|member|mem|bar|barra|barre|spring|rod|beam|shaft|segment|stab|杆件?|单元",
}
_KIND_WORD = regex(
    rf"(?<![^\W\d_])(?:{'|'.join(f'(?P<{kind}>{words})' for kind, words in _KINDS.items())})s?(?![^\W\d_])\.?"
    r"(?:[ _]?(?:id\b|no\b\.?|nr\b\.?|number|name|label|#))?",
    re.IGNORECASE,
)
_AXES = {"horizontal": "x", "vertical": "y"}
_FILLERS = frozenset(("in", "of", "at", "the", "for", "and", "global", "direction", "dir", "component"))
_PLURAL = regex(r"(?<=ss)es$|(?<=\w\w[^su])s$")
_LONGEST_HEADING = 80
_ASIDE = regex(r"[(\[][^()\[\]]*[)\]]")
_COURTESY = regex(r"^(?:please)?(?:enter|type|whatis)?(?:your|my)?|here$")


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


_HEADINGS = {
    _letters(word): Heading(role, rank) for role, words in _WORDS.items() for rank, word in enumerate(words.split(","))
}
BARE_ID = _HEADINGS["id"]  # may number a form's responses or name the question, so it is trusted least
START_TIME = _HEADINGS["starttime"]
STUDENT = _HEADINGS["student"]  # a name or an id


def heading(cell: object) -> Heading | None:
    return _heading(cell) if isinstance(cell, str) and 0 < len(cell) <= _LONGEST_HEADING else None


@lru_cache(maxsize=4096)
def _heading(text: str) -> Heading | None:
    if text.replace(" ", "") in ("+/-", "+/−", "±"):
        return _HEADINGS["sign"]
    letters = _letters(_ASIDE.sub("", text.replace("#", " no") if text.rstrip(" :").endswith("#") else text))
    return _HEADINGS.get(letters) or _HEADINGS.get(_COURTESY.sub("", letters))


def role_of(cell: object) -> Role | None:
    return found.role if (found := heading(cell)) else None


def subject_kind(cell: object) -> str:
    """The "node" or "element" that a heading such as "Joint" or "Member no." stands for, or nothing."""
    found = isinstance(cell, str) and _KIND_WORD.fullmatch(_ASIDE.sub("", cell[:_LONGEST_HEADING]).strip(" :"))
    return found.lastgroup or "" if found else ""


def without_kind(text: str) -> str:
    """The AB of "Member AB"."""
    return _KIND_WORD.sub("", text[:200]).strip()


def key_words(text: str) -> list[str]:
    """The words that tell one quantity from another, each in the singular."""
    words = (word for word in re.findall(r"[^\W_]+", without_kind(text).casefold()) if word not in _FILLERS)
    return [_AXES.get(word) or _PLURAL.sub("", word) for word in words]


def headings_of(row: Row) -> dict[int, Heading]:
    return {column: found for column, cell in enumerate(row.cells) if (found := heading(cell))}


def best_columns(headings: dict[int, Heading]) -> dict[Role, int]:
    """For each role, the column whose heading says it most plainly."""
    is_form = START_TIME in headings.values()  # where "ID" only numbers the responses
    ranked = sorted(headings.items(), key=lambda item: (item[1].rank, item[0]), reverse=True)
    return {found.role: column for column, found in ranked if not (is_form and found == BARE_ID)}
