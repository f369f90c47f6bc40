"""Prints the figures, and the scripts that count against them."""

import tempfile
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean

from benchmarks.diagnosis.figures import FIGURES, Figure
from benchmarks.diagnosis.mistakes import UNLISTED
from benchmarks.diagnosis.scoring import Marked, problem_text, save
from benchmarks.diagnosis.students import GROUPS, typed


def print_figures(scripts: Sequence[Marked]) -> None:
    for group, words in GROUPS.items():
        print(f"  {group}: {words}")
        for name, figure in FIGURES.items():
            if figure.groups == (group,):
                _print_figure(name, figure, scripts)
    print("  all scripts with one or two mistakes")
    _print_figure("overall", FIGURES["overall"], scripts)
    if undecided := sum(a.verdict in ("manual", "unreadable") for each in scripts for a in each.result.answers):
        print(f"  {undecided} answers were unreadable, or left to be marked by hand")


def _print_figure(name: str, figure: Figure, scripts: Sequence[Marked]) -> None:
    if values := figure.values(scripts):
        share, target = fmean(values), ""
        if figure.least is not None or figure.most is not None:
            bound = f"at least {figure.least:.1%}" if figure.most is None else f"at most {figure.most:.1%}"
            target = f"{bound:<16}{'met' if figure.met(share) else 'MISSED'}"
        print(f"    {share:6.1%} of {len(values):<6}{figure.words:<39}{target:<24}{name}")


def print_mistakes(scripts: Sequence[Marked]) -> None:
    by_mistake = defaultdict(list)
    for each in scripts:
        if each.script.group in ("listed", "unlisted"):
            by_mistake[each.script.mistakes[0].name].append(each)
    print(f"\n  {'one mistake':<32}{'scripts':>7}{'fair':>6}{'false':>6}{'named':>6}  named instead")
    for name in sorted(by_mistake, key=lambda name: (name in UNLISTED, name)):
        made, named = by_mistake[name], FIGURES["named"].values(by_mistake[name])
        instead = Counter(" & ".join(sorted(m.named)) or "(none)" for m in made if m.lost and m.named != {name})
        print(
            f"  {name:<32}{len(made):>7}{fmean(m.fair for m in made):>6.0%}",
            f"{fmean(bool(m.false_codes) for m in made):>5.0%}",
            f"{fmean(named):>5.0%} " if named else " " * 6,
            ", ".join(f"{codes} {count}" for codes, count in instead.most_common(4)),
        )


def print_failures(scripts: Sequence[Marked], shown: str, most: int) -> None:
    """`shown` is a group, a figure or a mistake. Each script is saved, so that it can be marked again alone."""
    figures = [FIGURES[shown]] if shown in FIGURES else FIGURES.values()
    chosen = [each for each in scripts if shown in (*FIGURES, each.script.group, *each.injected)]
    failing = [each for each in chosen if any(figure.fails(each) for figure in figures)]
    print(f"\n{len(failing)} failing scripts in {shown}")
    for each in failing[:: max(1, len(failing) // most)][:most]:
        missed = ", ".join(name for name, figure in FIGURES.items() if figure.fails(each))
        print(f"\n--- {each.exercise}: lost {each.lost:g} of {each.result.max_score:g}; counts against {missed}")
        for mistake in each.script.mistakes:
            print(f"injected: {mistake.name}: {mistake.words}")
            for code, reason in mistake.true.items():
                print(f"  also true: {code}, since {reason}")
        print(f"worked by: {each.script.way or 'no method'}\n\n{problem_text(each.students.exercise)}")
        for ask, answer in each.answers.items():
            key, code = typed(each.students.key[ask], 5), " or ".join(each.told.get(ask, [answer.diagnosis or ""]))
            print(f"{ask:<17} {answer.given or '':>12}  key {key:<12} {answer.verdict:<15}{answer.score:<5.2g}{code}")
        folder = Path(tempfile.mkdtemp(prefix=f"{each.exercise}-"))
        problem, answers = save(each.students.exercise, [each.script], folder)
        print(f"\nagain: python -m grader grade {problem} {answers} --out {folder / 'reports'}")
