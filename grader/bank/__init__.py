"""Problem and assignment files, what they can ask, variants, and the key."""

from grader.bank.assignment import Assignment
from grader.bank.bundled import bank_files, bundled
from grader.bank.documents.document import AuthoringError
from grader.bank.givens.unit_system import quantity_text, unit_text
from grader.bank.loading.assignment_file import load_assignment
from grader.bank.problem import DEFAULT_TOLERANCE, Form, Problem, Question, Reference
from grader.bank.quantities import QUANTITIES, Stage
from grader.bank.solving.instance import Instance
from grader.bank.solving.key import Key
from grader.bank.solving.unsolvable import UNSOLVABLE
from grader.bank.structure import Structure, Value
