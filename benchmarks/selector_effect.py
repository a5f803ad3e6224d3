"""How much the selector matters, with three objectives.

preset:     the whole of `compare --preset three-objectives`, and its time.
duplicates: nsga2 and the controls under each --drop-duplicates, at equal evaluations.
share:      nsga2 and the blind control under memetic with each --selector-share, at equal effort.
"""

import argparse
import tempfile
import textwrap
import time
from statistics import fmean

from benchmarks.common import print_table
from paretoshop import Study, compare


def preset() -> None:
    began = time.monotonic()
    with tempfile.TemporaryDirectory() as folder:
        study = compare(preset="three-objectives", out=folder)
    print(f"The study took {time.monotonic() - began:.0f} s, with its report.\n")
    print(textwrap.fill(study.verdict, 100), study.tables["summary"].markdown(), sep="\n\n")
    tests = study.tables["tests"]
    rows = [row for row in tests.shown_rows if "random-elitist" in row[:2]]
    print_table(rows, list(tests.headers))
    print(study.tables["friedman"].markdown())


def crossed(key: str, values: list[object], selectors: list[str], **design: object) -> None:
    """Enter each selector with each value of a setting, in one study so that scores compare."""
    entrants = {
        f"{selector} {value}": {"selector": selector, key: value}
        for value in values
        for selector in selectors
    }
    study = compare(
        entrants=entrants, objectives="makespan,max-tardiness,total-flow-time", **design
    )
    effects = {tuple(row[:2]): row[-1] for row in study.tables["tests"].shown_rows}
    rows = []
    for value in values:
        first, *others = names = [f"{selector} {value}" for selector in selectors]
        volumes = [f"{mean_hypervolume(study, name):.3f}" for name in names]
        rows.append([value, *volumes, *(effects[first, other] for other in others)])
    print_table(rows, [key, *selectors, *(f"A12 over {other}" for other in selectors[1:])])


def mean_hypervolume(study: Study, name: str) -> float:
    return fmean(run.hypervolume for shop in study.instances.values() for run in shop.scores[name])


def duplicates() -> None:
    kinds, selectors = ["none", "schedules", "values"], ["nsga2", "random-elitist", "random"]
    shops = ["la02", "la03", "la04", "la07", "la10"]
    crossed("drop-duplicates", kinds, selectors, shops=shops, population=100, evaluations=10_100)


def share() -> None:
    design = {"shops": ["la21", "la27", "la38"], "method": "memetic", "population": 20}
    design |= {"generations": 40, "settings": {"local-search-moves": 400}}
    crossed("selector-share", [0.1, 0.5, 1], ["nsga2", "random"], **design)


def main() -> None:
    tables = {table.__name__: table for table in (preset, duplicates, share)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("table", choices=tables)
    tables[parser.parse_args().table]()


if __name__ == "__main__":
    main()
