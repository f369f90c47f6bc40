"""python -m benchmarks.diagnosis"""

import argparse

from benchmarks.diagnosis import report
from benchmarks.diagnosis.exercises import FAMILIES
from benchmarks.diagnosis.figures import FIGURES, measure
from benchmarks.diagnosis.mistakes import METHODS, SLIPS, UNLISTED
from benchmarks.diagnosis.students import GROUPS


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.diagnosis", description="Mark simulated students.")
    parser.add_argument("--family", choices=FAMILIES, action="append", help="may be repeated; by default, all")
    parser.add_argument("--exercises", type=int, default=50, metavar="N", help="of each family (default: 50)")
    parser.add_argument("--seed", type=int, default=0, metavar="S")
    parser.add_argument(
        "--show",
        choices=[*GROUPS, *FIGURES, *METHODS, *SLIPS, *UNLISTED],
        metavar="GROUP",
        help=f"print and save the failing scripts of a group ({', '.join(GROUPS)}), a figure or a mistake",
    )
    parser.add_argument("--most", type=int, default=5, metavar="K", help="scripts to show (default: 5)")
    options = parser.parse_args()
    families, everything = options.family or list(FAMILIES), []
    for family in families:
        scripts, refusals = measure(family, options.exercises, options.seed)
        print(f"\n{family}: {options.exercises} exercises, seed {options.seed}, {len(scripts)} simulated scripts")
        if refusals:
            print(f"  The grader refused {len(refusals)} of the problem files. The first was {refusals[0]}")
        if scripts:
            report.print_figures(scripts)
        everything += scripts
    if everything and len(families) > 1:
        print(f"\nall families: {len(everything)} simulated scripts")
        report.print_figures(everything)
    if options.show:
        report.print_failures(everything, options.show, max(1, options.most))
    elif everything:
        report.print_mistakes(everything)


if __name__ == "__main__":
    main()
