"""Studies made of given fronts, with no search, and ways to look at real ones."""

from paretoshop.fronts import pooled
from paretoshop.study.comparison import Comparison, Run
from paretoshop.study.record import Study


def comparison_of(fronts_by_selector, proven=None):
    runs = {
        name: tuple(Run(tuple(front), 9, 0.5, ((9, tuple(front)),)) for front in fronts)
        for name, fronts in fronts_by_selector.items()
    }
    return Comparison(runs, proven)


def study_of(instances, objectives=("makespan", "max-tardiness")):
    runs = next(iter(instances.values())).runs
    return Study(
        objectives=objectives,
        instances=instances,
        seeds=tuple(range(len(next(iter(runs.values()))))),
        settings={name: {"method": "frutos"} for name in runs},
        seconds=1.0,
    )


def random_fronts(rng, num_runs, dim, worst):
    """Draw each run's front: up to three points, with values from 1 to `worst`."""
    return [
        pooled([tuple(tuple(rng.randint(1, worst) for _ in range(dim)) for _ in range(3))])
        for _ in range(num_runs)
    ]


def records(table):
    """Return a table's rows as dictionaries."""
    return [dict(zip(table.headers, row, strict=True)) for row in table.rows]


def outcomes(study):
    """Return all that must not depend on where or when the runs were made."""
    return {
        (name, selector): [(run.front, run.generations, run.history) for run in runs]
        for name, shop in study.instances.items()
        for selector, runs in shop.runs.items()
    }


def saved_runs(folder):
    journal = folder / "runs.jsonl"
    return journal.read_bytes().count(b"\n") - 1 if journal.exists() else 0
