"""The files of a finished study: its data, tables, plots, PISA fronts and report."""

import base64
import json
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING

from paretoshop.errors import RunError
from paretoshop.fronts import Front
from paretoshop.storage import replacing, write_text
from paretoshop.study.record import STUDY_FILE, Study, labelled

if TYPE_CHECKING:
    from matplotlib.figure import Figure

REPORT_FILE = "report.html"
_PLOTS = ["fronts-*", "hypervolume-*", "boxes-*", "attainment-*", "critical-difference"]
_SUBFOLDERS = {
    "tables": ["study-*.md", "study-*.csv", "study-*.tex"],
    "data": ["fronts.csv", "history.csv", "schedules.csv"],
    "plots": [
        *(f"{kind}.{suffix}" for kind in _PLOTS for suffix in ("png", "pdf")),
        *(f"convergence-*.{suffix}" for suffix in ("svg", "pdf")),
    ],
    "pisa": ["runs-*.txt", "reference-*.txt"],
}


def export(study: Study, folder: Path) -> None:
    """Write all of a study's files, the data first, in place of any from before it grew."""
    write_text(folder / STUDY_FILE, json.dumps(study.to_dict()) + "\n")
    for path in exported_files(folder):
        if path.parent != folder:
            with suppress(OSError):  # writing it anew says what is wrong
                path.unlink()
    for name in _SUBFOLDERS:
        try:
            (folder / name).mkdir(exist_ok=True)
        except OSError as error:
            raise RunError(f"{folder / name}: cannot be made: {error.strerror}") from error
    _write_tables(study, folder / "tables")
    for name, table in study.data.items():
        write_text(folder / "data" / f"{name}.csv", table.csv())
    _write_pisa_fronts(study, folder / "pisa")
    shown = labelled(study)
    images = _write_plots(shown, folder / "plots")
    write_text(folder / REPORT_FILE, _report(shown, images))


def exported_files(folder: Path) -> list[Path]:
    """List the files that `export` may have left in a folder."""
    patterns = [f"{name}/{pattern}" for name, within in _SUBFOLDERS.items() for pattern in within]
    return [path for each in [STUDY_FILE, REPORT_FILE, *patterns] for path in folder.glob(each)]


def _write_tables(study: Study, folder: Path) -> None:
    for name, table in study.tables.items():
        write_text(folder / f"study-{name}.md", table.markdown())
        write_text(folder / f"study-{name}.csv", table.csv())
        write_text(folder / f"study-{name}.tex", table.latex())


def _write_pisa_fronts(study: Study, folder: Path) -> None:
    for name, stem in _stems(study.instances).items():
        shop = study.instances[name]
        write_text(folder / f"reference-{stem}.txt", _pisa_text([shop.reference]))
        for selector, suffix in _stems(shop.runs).items():
            fronts = [run.front for run in shop.runs[selector]]
            write_text(folder / f"runs-{stem}.{suffix}.txt", _pisa_text(fronts))


def _pisa_text(fronts: Iterable[Front]) -> str:
    """Give each point a line, and end each front with a blank one."""
    blocks = ([" ".join(map(str, point)) for point in front] for front in fronts)
    return "".join("\n".join([*block, "", ""]) for block in blocks)


def _write_plots(study: Study, folder: Path) -> dict[str, dict[str, Path]]:
    """Save the figures, and return the report's images by shop. All shops' is under ""."""
    from paretoshop.study.ranking import friedman_test
    from paretoshop.study.report.convergence import AXES, convergence_figure
    from paretoshop.study.report.critical_difference import critical_difference_figure
    from paretoshop.study.report.figures import paper_style
    from paretoshop.study.report.plots import shop_figures

    images: dict[str, dict[str, Path]] = {}
    with paper_style():
        if test := friedman_test(list(study.instances.values())):
            path = _save(critical_difference_figure(test), folder / "critical-difference")
            images[""] = {"critical difference": path}
        for name, stem in _stems(study.instances).items():
            figures = shop_figures(name, study.instances[name], study.objectives).items()
            images[name] = {kind: _save(plot, folder / f"{kind}-{stem}") for kind, plot in figures}
            for axis in AXES:
                if plot := convergence_figure(name, study.instances[name], study.objectives, axis):
                    path = _save(plot, folder / f"convergence-{axis}-{stem}", ".svg")
                    images[name][f"convergence against {axis}"] = path
    return images


def _save(figure: "Figure", stem: Path, shown: str = ".png") -> Path:
    for suffix in (shown, ".pdf"):
        with replacing(stem.with_suffix(suffix)) as draft:
            figure.savefig(draft)
    return stem.with_suffix(shown)


def _embedded(image: Path) -> str:
    kind = "svg+xml" if image.suffix == ".svg" else "png"
    return f"data:image/{kind};base64,{base64.b64encode(image.read_bytes()).decode()}"


def _report(study: Study, images: Mapping[str, Mapping[str, Path]]) -> str:
    from jinja2 import Environment, StrictUndefined

    package = files("paretoshop")
    environment = Environment(autoescape=True, trim_blocks=True, undefined=StrictUndefined)
    template = environment.from_string((package / "study/report/report.html.j2").read_text("utf-8"))
    embedded = {
        name: {kind: _embedded(path) for kind, path in paths.items()}
        for name, paths in images.items()
    }
    css = (package / "report/assets/page.css").read_text("utf-8")
    return template.render(study=study, images=embedded, css=css)


def _stems(names: Iterable[str]) -> dict[str, str]:
    """Give each name a short, harmless file name, distinct even where case is ignored."""
    stems: dict[str, str] = {}
    for name in names:
        stem = re.sub(r"[^\w-]+", "-", name)[:25]
        while stem.casefold() in {taken.casefold() for taken in stems.values()}:
            stem += f"-{len(stems) + 1}"
        stems[name] = stem
    return stems
