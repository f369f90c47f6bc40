"""Apply an instructor's decisions to the automatic marks."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path, PurePath, PurePosixPath

from grader.core.identity import exact_id, loose_id, names_clash, split_ids
from grader.core.points import round_points
from grader.core.records import AnswerResult, Person, ProblemResult, ReviewItem, StudentResult
from grader.errors import GraderError
from grader.overrides.decisions import WHOLE_PROBLEM, Decision, QuestionId, decide
from grader.overrides.read import CellFault, Line, read_lines
from grader.overrides.record import IGNORE, OverrideRow, same_text


@dataclass(frozen=True)
class Overrides:
    """All that an overrides sheet decides. `Overrides()` decides nothing, and is false."""

    source: str = ""  # the sheet's file name
    rows: tuple[OverrideRow, ...] = ()  # filled in or not
    questions: Mapping[QuestionId, float] = field(default_factory=dict)
    owners: Mapping[str, str] = field(default_factory=dict)  # file -> student id as typed, or "ignore"
    dropped: frozenset[QuestionId] = frozenset()
    for_everyone: tuple[Decision, ...] = ()
    by_student: Mapping[str, Sequence[Decision]] = field(default_factory=dict)  # by `loose_id`

    @staticmethod
    def from_rows(
        rows: Iterable[OverrideRow],
        questions: Mapping[QuestionId, float],
        source: str = "overrides",
        variants: int | None = None,
    ) -> "Overrides":
        """`questions` gives each (problem, question) its points, and `variants` is how many there are, if known.

        Raises GraderError with every fault.
        """
        numbered = (row if row.where else replace(row, where=f"row {number}") for number, row in enumerate(rows, 1))
        return _collect((Line(row, {}) for row in numbered), questions, variants, source)

    @staticmethod
    def from_sheet(
        data: bytes, source: str, questions: Mapping[QuestionId, float], variants: int | None = None
    ) -> "Overrides":
        """The same from a workbook or a CSV file called `source`. Each fault comes with its cell."""
        return _collect(read_lines(data, source), questions, variants, source)

    def __bool__(self) -> bool:
        return self._has_edits

    @cached_property
    def _has_edits(self) -> bool:
        return any(row.is_edit for row in self.rows)

    def apply(self, student: StudentResult, late_fraction: float) -> StudentResult:
        """The student's final marks, from their automatic ones. Lateness costs `late_fraction` of the earned score."""
        own = self.decisions_for(student.person)
        decisions, answers = [*self.for_everyone, *own], student.answers
        for layer in filter(None, (self.for_everyone, own)):  # a student's own come last, and win
            answers = _with_problem_marks(_with_question_marks(answers, layer, self.dropped), layer)
        overall = [decision for decision in decisions if decision.question is None]
        on_problems = [each for each in decisions if each.is_on_problem]
        actions = {action for decision in overall for action in decision.actions}
        sums = _sums_by_problem(answers)
        earned = round_points(sum(score for score, _ in sums.values()))
        penalty = 0.0 if "waive late" in actions else round_points(earned * min(max(late_fraction, 0.0), 1.0))
        computed = round_points(earned - penalty)
        total = _last_score(overall)
        return replace(
            student,
            answers=answers,
            problems=tuple(_with_marks(problem, *sums[problem.problem]) for problem in student.problems),
            score=computed if total is None else round_points(total),
            max_score=round_points(sum(max_score for _, max_score in sums.values())),
            auto_score=None if total is None else computed,
            penalty=penalty,
            excused=student.excused or "excuse" in actions,
            comment=_comments(student.comment, [*overall, *on_problems]),
        )

    def variant_for(self, person: Person) -> int | None:
        """The variant that this student is to be marked on, if that has been decided."""
        decisions = (*self.for_everyone, *self.decisions_for(person))
        return next((decision.variant for decision in reversed(decisions) if decision.variant), None)

    def for_absent(self, person: Person) -> StudentResult | None:
        """The result of someone with no graded file whom the sheet excuses or gives marks, else None."""
        if not any(each.score is not None or "excuse" in each.actions for each in self.decisions_for(person)):
            return None
        answers = tuple(AnswerResult(*key, "", "missing", None, 0.0, points) for key, points in self.questions.items())
        problems = tuple(ProblemResult(problem, 0.0, 0.0) for problem in _sums_by_problem(answers))
        return self.apply(StudentResult(person, 0.0, 0.0, answers, problems), 0.0)

    def unused(self, students: Iterable[StudentResult], files: Collection[str] | None = None) -> list[ReviewItem]:
        """The rows that had no effect, or a doubtful one. `files` is every file that the run was given, if known.

        Raises GraderError if a row has been applied to more than one student.
        """
        matched: dict[Decision, list[StudentResult]] = defaultdict(list)
        graded_files: set[str] = set()
        for student in students:
            graded_files.update(student.files, student.superseded)
            for decision in self.decisions_for(student.person):
                matched[decision].append(student)
        items = [
            ReviewItem(self.source, f"{decision.row.where}: {message}", "override", student_id)
            for decisions in self.by_student.values()
            for decision in decisions
            for student_id, message in self._doubts(decision, matched[decision])
        ]
        if files is not None and self.owners:  # an owner may be given for a folder, or a student's own zip
            files = {name for file in files for name in (file, *map(str, PurePosixPath(file).parents))}
        for file, owner in self.owners.items():
            if file not in graded_files and (owner != IGNORE if files is None else file not in files):
                where = next(row.where for row in self.rows if row.file == file and row.is_edit)
                message = f"{where}: no graded file is called '{file}', so the row was not used. Correct or delete it."
                items.append(ReviewItem(self.source, message, "override"))
        return items

    def decisions_for(self, person: Person) -> list[Decision]:
        if not self.by_student:
            return []
        keys = dict.fromkeys(map(loose_id, filter(None, (person.id, person.username, person.email, person.lms_key))))
        return [each for key in keys for each in self.by_student.get(key, ()) if _is_about(each.row, person)]

    def _doubts(self, decision: Decision, students: Sequence[StudentResult]) -> Iterator[tuple[str, str]]:
        row = decision.row
        if not students:
            who = f"'{row.student_id}'" + (f" ({row.name})" if row.name else "")
            fix = "Correct the id or, for a student who handed in nothing, grade with --roster."
            yield "", f"no graded student has the id {who}, so the row was not used. {fix}"
            return
        if len(students) > 1:
            candidates = " and ".join(f"{student.id} {student.name}".strip() for student in students)
            raise GraderError(
                f"{self.source}, {row.where}: the id '{row.student_id}' fits {candidates}. "
                "Type the id in full, with any leading zeros, and the student's name beside it."
            )
        student = students[0]
        if names_clash(row.name, student.name):
            mismatch = f"the row names {row.name}, but the id {student.id} belongs to {student.name}"
            yield student.id, f"{mismatch}, who was given it. Correct the id or the name."
        answer = next((each for each in student.answers if (each.problem, each.question) == decision.question), None)
        if answer is None or decision.question in self.dropped or _is_current(decision, answer):
            return
        others = [each for each in self.decisions_for(student.person) if each.question == decision.question]
        if not any(_is_current(other, answer) and other.score is not None for other in others):
            changed = f"the answer to {answer.problem} {answer.question} has changed since you marked it"
            fix = "Mark it again, or clear the row's 'student wrote' cell to keep your mark."
            yield student.id, f"{changed}, so the row was not used. {fix}"


def read_overrides(path: Path, questions: Mapping[QuestionId, float], variants: int | None = None) -> Overrides:
    try:
        return Overrides.from_sheet(path.read_bytes(), str(path), questions, variants)
    except OSError as error:
        fix = "Close it in Excel, and grade again." if isinstance(error, PermissionError) else "Check the name."
        raise GraderError(f"{path}: the overrides sheet cannot be opened ({error.strerror}). {fix}") from error


def _collect(
    lines: Iterable[Line | CellFault], questions: Mapping[QuestionId, float], variants: int | None, source: str
) -> Overrides:
    rows, decisions = decide(lines, questions, variants, source)
    owners, dropped, for_everyone, by_student = {}, set(), [], defaultdict(list)
    # A team's rows come first, so that a member's own win.
    for decision in sorted(decisions, key=lambda decision: len(split_ids(decision.row.student_id)) == 1):
        row = decision.row
        if IGNORE in decision.actions:
            owners[row.file] = str(IGNORE)
            continue
        if row.names_owner:
            owners[row.file] = row.student_id
        if "drop" in decision.actions and decision.question:
            dropped.add(decision.question)
        if not row.student_id or row.is_for_everyone:
            for_everyone.append(decision)
        elif row.score or row.comment or row.action:
            for member in split_ids(row.student_id):
                by_student[loose_id(member)].append(replace(decision, row=replace(row, student_id=member)))
    return Overrides(
        PurePath(source).name,
        tuple(rows),
        dict(questions),
        owners,
        frozenset(dropped),
        tuple(for_everyone),
        dict(by_student),
    )


def _is_about(row: OverrideRow, person: Person) -> bool:
    """Whether a row means this person. Anything short of their exact id must not be contradicted by the name."""
    typed = exact_id(row.student_id)
    if typed == exact_id(person.id):
        return True
    if names_clash(row.name, person.name):
        return False
    # Excel drops leading zeros. An LMS's key may equal another student's id, so it counts only beside a name.
    return typed in (loose_id(person.id), exact_id(person.username), exact_id(person.email)) or (
        typed == exact_id(person.lms_key) and bool(row.name and person.name)
    )


def _with_question_marks(
    answers: Sequence[AnswerResult], decisions: Sequence[Decision], dropped: Collection[QuestionId]
) -> list[AnswerResult]:
    by_question = defaultdict(list)
    for decision in decisions:
        by_question[decision.question].append(decision)
    marked = []
    for answer in answers:
        question = answer.problem, answer.question
        if question not in by_question and question not in dropped:
            marked.append(answer)
            continue
        current = [decision for decision in by_question.get(question, ()) if _is_current(decision, answer)]
        if question in dropped:
            answer = _by_hand(answer, 0.0)._replace(max_score=0.0)
        elif (score := _last_score(current)) is not None:
            answer = _by_hand(answer, score)
        marked.append(answer._replace(comment=_comments(answer.comment, current)) if current else answer)
    return marked


def _with_problem_marks(answers: Sequence[AnswerResult], decisions: Sequence[Decision]) -> tuple[AnswerResult, ...]:
    """A problem's mark is shared among its questions: a rise by what each lost, and a cut by what each earned."""
    wanted = {each.question: each.score for each in decisions if each.score is not None and each.is_on_problem}
    if not wanted:
        return tuple(answers)
    sums = _sums_by_problem(answers)
    marked = []
    for answer in answers:
        earned, most = sums[answer.problem]
        if (mark := wanted.get((answer.problem, WHOLE_PROBLEM))) is None:
            marked.append(answer)
        elif min(mark, most) > earned:
            rise = (min(mark, most) - earned) / (most - earned)
            marked.append(_by_hand(answer, answer.score + rise * (answer.max_score - answer.score)))
        else:
            marked.append(_by_hand(answer, answer.score * min(mark / earned, 1.0) if earned else 0.0))
    return tuple(marked)


def _by_hand(answer: AnswerResult, score: float) -> AnswerResult:
    automatic = answer.score if answer.auto_score is None else answer.auto_score
    return answer._replace(score=round(score, 12), auto_score=automatic)


def _is_current(decision: Decision, answer: AnswerResult) -> bool:
    return not decision.row.given or same_text(decision.row.given, answer.given)


def _last_score(decisions: Sequence[Decision]) -> float | None:
    return next((decision.score for decision in reversed(decisions) if decision.score is not None), None)


def _comments(existing: str, decisions: Sequence[Decision]) -> str:
    added = (
        f"{each.question[0]}: {each.row.comment}" if each.is_on_problem and each.question else each.row.comment
        for each in decisions
        if each.row.comment
    )
    return "\n".join(dict.fromkeys(filter(None, [existing, *added])))


def _sums_by_problem(answers: Iterable[AnswerResult]) -> dict[str, list[float]]:
    sums: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
    for answer in answers:
        pair = sums[answer.problem]
        pair[0] += answer.score
        pair[1] += answer.max_score
    return sums


def _with_marks(problem: ProblemResult, score: float, max_score: float) -> ProblemResult:
    return problem._replace(score=round(score, 6), max_score=round(max_score, 6))
