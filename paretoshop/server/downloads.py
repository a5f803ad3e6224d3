"""The files to take away. They are made when asked for, so none waits for a plan's folder."""

import tempfile
from collections.abc import Callable
from datetime import date
from pathlib import Path
from urllib.parse import quote

from starlette.responses import Response

from jssp_instances.errors import InputError
from jssp_instances.formats.tables.template import write_template
from paretoshop.report.csv_files import schedule_csvs
from paretoshop.report.folder import PAGE, WORKBOOK
from paretoshop.report.writing import whole_page, whole_workbook
from paretoshop.result import Result
from paretoshop.workspace.folder import ITSELF, READING_FILE
from paretoshop.workspace.form import Form
from paretoshop.workspace.workspace import Workspace

_TEMPLATE = "template.xlsx"
_OF_A_PLAN: dict[str, Callable[[Result], bytes]] = {
    PAGE: lambda plan: whole_page(plan).encode(),
    WORKBOOK: whole_workbook,
    "schedule.csv": lambda plan: next(schedule_csvs(plan.shop, plan.front)).encode(),
}


def download(workspace: Workspace, form: Form) -> Response:
    """Answer with a `file`: the template, the reading, or one of a `version` of the plan."""
    name = form.choice("file", (_TEMPLATE, READING_FILE, *_OF_A_PLAN))
    if name == _TEMPLATE:
        return _attachment(name, _template())
    if name == READING_FILE:
        if (reading := workspace.context.orders.shop.reading) is None:
            raise InputError("the orders are not in tables, so they have no reading")
        return _attachment(name, reading.text.encode())
    version = form.verbatim("version") or workspace.context.state.plan or ""
    content = _OF_A_PLAN[name](workspace.folder.plan(version))
    return _attachment(name if version == ITSELF else f"{version}-{name}", content)


def _template() -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        write_template(file := Path(folder, _TEMPLATE), date.today())
        return file.read_bytes()


def _attachment(name: str, content: bytes) -> Response:
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}"}
    return Response(content, media_type="application/octet-stream", headers=headers)
