"""The given values of a problem that has no model, so that it can be solved whatever its statement leaves out."""

from grader.bank import Key
from grader.bank.givens.parameters import names_in, with_sources
from grader.bank.givens.placeholders import placeholders
from grader.notation import Name
from grader.reporting.typesetting.blocks import Block, Table


def given_parameters(key: Key) -> list[Block]:
    """Those that the questions rest on. One that is computed or asked for is an answer, and is never shown."""
    problem = key.problem
    asks = [question.ask for question in problem.questions if question.ask and not question.form.symbols]
    used = with_sources(problem.parameters, (name for ask in asks for name in names_in(ask)))
    hidden = {ask.name for ask in asks if isinstance(ask, Name)} | problem.symbolic
    hidden |= {name for names in placeholders(problem.statement) for name in names}
    names = [name for name, parameter in problem.parameters.items() if name in used - hidden and not parameter.uses]
    return [Table([Name(name) for name in names], [[key.parameter_text(name) for name in names]])] if names else []
