"""Bringing files in, and saying how they are to be read."""

from contextlib import suppress
from dataclasses import replace
from importlib.resources import files
from pathlib import PurePosixPath

from jssp_instances.errors import InputError, shown
from jssp_instances.formats.answering import KEEP
from jssp_instances.model.reading import question_to_dict
from jssp_instances.model.shop import Shop
from jssp_instances.replanning.matching import shares_a_job
from jssp_instances.replanning.steps import steps_of
from paretoshop.report.wording import listed
from paretoshop.workspace.context import Context
from paretoshop.workspace.form import Form
from paretoshop.workspace.orders import SETTINGS, Orders, read_orders
from paretoshop.workspace.standing.exports import carried_over, misfits
from paretoshop.workspace.state import Refused, Source, State
from paretoshop.workspace.wording import on_page, options_in

EXAMPLE = "machine-shop.xlsx"


def drop_files(context: Context, form: Form) -> State:
    """Read uploaded files `as` the "next" export, as "another" shop, or as "more" of the last."""
    names = list(map(context.folder.upload, form.texts("files")))
    if not names:
        raise InputError("no file is given")
    role = form.choice("as", ("next", "another", "more"))
    if role == "more":
        source = _last_source(context)
        replaced = set(map(file_name, names))
        kept = [each for each in source.files if file_name(each) not in replaced]
        source = replace(source, files=[*kept, *names])
    else:
        source = _next_export(context, names) if role == "next" else Source(names)
    return _read(
        context, source, f"Read {listed([shown(file_name(each)) for each in names])}", form
    )


def _next_export(context: Context, names: list[str]) -> Source:
    """Only an export of the example's own orders goes on from the example."""
    with suppress(InputError):  # there may be no orders that can be opened
        earlier = context.orders
        hours = {
            key: text for key, text in earlier.source.settings.items() if key == "working_hours"
        }
        source = Source(names, earlier.source.origin, context.state.orders, hours)
        if not is_example(context):
            return source
        if shares_a_job(earlier.shop, read_orders(source, context.folder.uploads, earlier).shop):
            return source
    return Source(names)


def try_example(context: Context, form: Form) -> State:
    """Read the example."""
    content = (files("paretoshop.workspace") / EXAMPLE).read_bytes()
    source = Source([context.folder.save_upload(EXAMPLE, content)], EXAMPLE)
    return _read(context, source, "Opened the example", form)


def is_example(context: Context) -> bool:
    """Tell whether the orders are the example's, whose machines and people are nobody's own."""
    return context.orders.source.origin == EXAMPLE


def set_reading(context: Context, form: Form) -> State:
    """Read the last files again, with some other `settings`. A blank one is as the files say."""
    given = form.form("settings")
    settings = {key: given.text(key) for key in SETTINGS if given.has(key)}
    label = (
        "Changed when work begins" if [*settings] == ["start"] else "Changed how the files are read"
    )
    return read_with(context, _last_source(context), settings, label, form)


def read_with(
    context: Context, source: Source, settings: dict[str, str], label: str, form: Form
) -> State:
    """Read a source's files again, with some other settings."""
    given = {key: text for key, text in (source.settings | settings).items() if text}
    return _read(context, replace(source, settings=given), label, form)


def read_afresh(context: Context, form: Form) -> State:
    """Read the last files again, as those of another shop."""
    return _read(context, Source(_last_source(context).files), "Started another shop", form)


def answer(context: Context, form: Form) -> State:
    """Give a `question` an `answer`, or without one take its answer back."""
    source = _last_source(context)
    if not form.has("answer"):
        name = form.choice("question", source.answers)
        answers = {key: each for key, each in source.answers.items() if key != name}
        return _read(context, replace(source, answers=answers), "Took an answer back", form)
    orders, source = context.orders, context.orders.source
    asked = (*map(question_to_dict, orders.shop.questions), *orders.assumptions)
    questions = {each["id"]: each for each in asked}
    question = questions[form.choice("question", questions)]
    texts = {KEEP: question["taken"]} | {each["name"]: each["text"] for each in question["answers"]}
    name = form.choice("answer", texts)
    answers = source.answers | {question["id"]: [name, question["text"], texts[name]]}
    return _read(context, replace(source, answers=answers), "Answered a question", form)


def dismiss(context: Context, form: Form) -> State:
    """Forget the files that could not be read."""
    return replace(context.state, label="Gave up the files that were not read", refused=None)


def file_name(kept: str) -> str:
    """Return the name under which a file was uploaded."""
    return PurePosixPath(kept).name


def _last_source(context: Context) -> Source:
    return context.state.refused.source if context.state.refused else context.orders.source


def _read(context: Context, source: Source, label: str, form: Form) -> State:
    """Files that cannot be read are remembered, since a setting may be all that they need."""
    folder = context.folder
    earlier = None if source.follows is None else folder.orders(source.follows)
    try:
        orders = read_orders(source, folder.uploads, earlier)
    except InputError as error:
        if "answers" in (options := options_in(error)) and source.answers:
            # Other settings or files raise other questions, so the latest answer may fit none.
            answers = dict(list(source.answers.items())[:-1])
            return _read(context, replace(source, answers=answers), label, form)
        settings = [key for key in options if key in SETTINGS]
        refused = Refused(source, on_page(error, folder.uploads), settings)
        return replace(context.state, label=label, refused=refused)
    return _with_orders(context, orders, label, form)


def _with_orders(context: Context, orders: Orders, label: str, form: Form) -> State:
    state = context.state
    if not is_same_shop(context, orders):
        return State(label, context.folder.save_orders(orders), goals=state.goals)
    earlier, progress = context.orders, state.progress
    if unfit := misfits(state.edits, earlier.shop, orders.shop):
        doubt = (
            "time is now counted in another way, so what you have entered under "
            f"{listed(sorted(unfit))} would be wrong"
        )
        form.confirm("forgetsEdits", doubt, "Go on, and forget those entries")
    fitting = {table: rows for table, rows in state.edits.items() if table not in unfit}
    if orders.progress != earlier.progress and tells_of_progress(orders.shop):  # which is newer
        progress = {operation: tick for operation, tick in progress.items() if tick.kind == "done"}
    return state.unplanned(
        label,
        orders=context.folder.save_orders(orders),
        refused=None,
        edits=carried_over(fitting, earlier.shop, orders.shop),
        progress=progress,
    )


def tells_of_progress(shop: Shop) -> bool:
    """Tell whether a shop's files say how far any step has got."""
    return any(step.progress or step.has_begun for step in steps_of(shop))


def is_same_shop(context: Context, orders: Orders) -> bool:
    """Tell whether some orders go on from the current ones, if those can be opened."""
    with suppress(InputError):
        return context.orders.source.origin == orders.source.origin
    return False
