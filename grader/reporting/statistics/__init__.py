"""What a class's results say as a whole."""

from dataclasses import dataclass

import pandas as pd

from grader.core.records import Results
from grader.reporting.statistics import item_analysis
from grader.reporting.statistics.item_analysis import RootCause, ScoreSummary
from grader.reporting.statistics.key_doubts import KeyDoubt, key_doubts
from grader.reporting.statistics.shared_answers import SharedAnswers, shared_answers


@dataclass(frozen=True)
class ClassStatistics:
    summary: ScoreSummary | None
    questions: pd.DataFrame
    causes: list[RootCause]
    key_doubts: list[KeyDoubt]
    shared_answers: list[SharedAnswers]
    fewest_for_discrimination: int = item_analysis.FEWEST_FOR_DISCRIMINATION


def class_statistics(results: Results) -> ClassStatistics:
    """Compute it once, for the class page and the gradebook alike."""
    return ClassStatistics(
        item_analysis.score_summary(results),
        item_analysis.question_statistics(results),
        item_analysis.root_causes(results),
        key_doubts(results),
        shared_answers(results),
    )
