"""A user's reading: what it states is not guessed, and a slip names its line."""

import random
import re
import tomllib

import pytest

from jssp_instances import InputError, read
from tests.support.commands import DATA
from tests.support.processes import ROOT
from tests.support.tables import DATED, OPERATIONS, saved, spelt

COLUMNS = "[[table]]\n[table.columns]\n"


def test_roles_units_values_and_rows_to_leave_out(read_as):
    reading = """
        [[table]]
        leave_out = '[Type] = "Material" or Std > 900'
        [table.columns]
        WO = "job"
        Std = { role = "piece-time", unit = "minutes per 100 pieces" }
        Class = { role = "weight", values = { A = 4, b = 1.5 } }
        Steel = { role = "release", values = { "In yard" = "" } }
        Buyer = "describes"
    """
    table = (
        "WO;Type;Machine;Std;Qty;Class;Steel;Due;Buyer"
        " / 1;Material;;;200;A;in yard;90;Q / 1;Work;saw;7,5;200;;;; / 1;Work;mill;999;200;;;;"
        " / 2;Work;saw;50;10;B;30;60;R"
    )
    shop = read_as(reading, table, strict=True)
    assert spelt(shop) == "1 d90: saw=15; 2 r30 d60: saw=5"
    assert ([job.weight for job in shop.jobs], shop.unit) == ([4, 1.5], "minutes")


def test_an_order_that_is_left_out_takes_its_operations_along(read_as):
    reading = '[[table]]\nname = "book"\nleave_out = "Hold"\n'
    tables = {"work": OPERATIONS, "book": "Order,Due,Hold / A,5,yes / B,6,no"}
    assert spelt(read_as(reading, tables, strict=True)) == "B d6: saw=1"


def test_the_keys_on_which_tables_join(read_as):
    reading = """
        [[table]]
        name = "b"
        kind = "orders"
        columns = { Nr = "job", Plan = { joins = "routing" }, Lot = "quantity" }
    """
    tables = {"a": "Item,Machine,Min/pc / 7,saw,2 / 8,mill,3", "b": "Nr,Plan,Lot / 7,8,10 / 8,7,5"}
    assert spelt(read_as(reading, tables, strict=True)) == "7: mill=30; 8: saw=10"


def test_a_lone_file_is_found_by_its_name(read_as):
    table = "Job,Step,Machine,Time / a,1,saw,1 / a,1,mill,2 / a,2,saw,3"
    assert (
        spelt(read_as('[[table]]\nname = "shop"\nsame_step = "all"', table))
        == "a: saw=1, mill=2, saw=3"
    )


def test_a_flag_overrules_a_reading(read_as):
    reading = f'unit = "hours"\n{COLUMNS}Old = "due"\n'
    table = "Job,Machine,Time,Old,New / a,saw,1,5,7"
    shop = read_as(reading, table, unit="minutes", columns={"due": "New"})
    assert (spelt(shop), shop.unit) == ("a d7: saw=1", "minutes")


def test_a_system_applies_only_if_recognised_or_named(read_tables):
    table = "Job,Work Center,Qty,Manual Duration / a,saw,10,2"
    assert spelt(read_tables(table.replace("Work Center", "Machine"))) == "a: saw=2"
    assert (
        spelt(read_tables(table.replace("Work Center", "Machine"), reading="odoo")) == "a: saw=20"
    )
    with pytest.raises(InputError, match="no file 'oddo', and the systems are odoo, erpnext"):
        read_tables(table, reading="oddo")


SHOPS = [ROOT / "examples" / "machine-shop.xlsx", *sorted((DATA / "firms").glob("*.xlsx"))]


@pytest.mark.parametrize("path", SHOPS, ids=lambda path: path.name)
def test_the_shop_depends_on_the_reading_and_not_on_what_headings_say(path, tmp_path):
    import openpyxl

    options = {"start": "2027-03-01 08:00", "working_hours": "Mon-Fri 06:00-22:00"}
    # A column in doubt is left to its heading, until its question is answered.
    answers = {q.id: "keep" for q in read(path, **options).questions if q.kind == "lights-out"}
    shop = read(path, answers=answers, **options)
    book, text = openpyxl.load_workbook(path), shop.reading.text
    tables = [table for table in tomllib.loads(text)["table"] if "columns" in table]
    headings = {heading for table in tables for heading in table["columns"]}
    names = {heading: f"Zq{number}x" for number, heading in enumerate(sorted(headings))}
    for table in tables:
        header = next(
            r for r in book[table["name"]].rows if {c.value for c in r} >= {*table["columns"]}
        )
        for cell in (cell for cell in header if cell.value):
            cell.value = names[cell.value]
    book.save(tmp_path / path.name)
    text = re.sub(r'(?m)^"(.*?)"(?= = )', lambda key: f'"{names[key[1]]}"', text)
    text = re.sub(r'(?<=families = \[")(.*?)(?=")', lambda key: names[key[1]], text)
    (tmp_path / "reading.toml").write_text(text, "utf-8")
    assert read(tmp_path / path.name, reading=tmp_path / "reading.toml", **options) == shop


@pytest.mark.parametrize(
    ("reading", "cause"),
    [
        ("format = 2", "line 1: it has format '2', and this release reads 1"),
        ('\n# a\nunti = "hours"', "line 2: 'unti' is not a key here; did you mean unit"),
        ('unit = "weeks"', "line 1: 'weeks' is not a unit"),
        ('start = "soon"', "line 1: 'soon' is not a valid date"),
        ("due_factor = -1", "line 1: the due factor"),
        ('kept = [\n"a",\n3]', "line 1: 'kept' must be a text"),
        ("[[table]]\nname = ", "line 2: this is not TOML"),
        ("[table]\nname = 'a'", "line 1: 'table' must be a list"),
        ("[[table]]\nkind = 'orders'", "line 1: a table needs a name or columns"),
        ("[[table]]\nname = 'x'\nkind = 'order'", "line 3: 'order' is not a kind of table"),
        ("[[table]]\nname = 'Stock'\nkind = 'orders'", "line 1: no table is called 'Stock'"),
        (f'{COLUMNS}Order = "job"\nHuors = "duration"', "line 4: there is no column 'Huors'"),
        (f'{COLUMNS}Order = "job"\nHours = "job"', "line 4: 'Order' is the job already"),
        (f'{COLUMNS}Hours = "durations"', "line 3: 'durations' is not a role; did you mean"),
        (f'{COLUMNS}Hours = {{ rolle = "due" }}', "line 3: 'rolle' is not a key here"),
        (f'{COLUMNS}Hours = {{ role = "due", unit = "ages" }}', "line 3: 'ages' is not a unit"),
        (f'{COLUMNS}Hours = {{ role = "status", values = {{ 1 = "over" }} }}', "line 3: 'over'"),
        (f'{COLUMNS}X = {{ role = "due", formula = "Hours" }}', "line 3: a formula needs"),
        (f'{COLUMNS}X = {{ role = "setup", formula = "Nil" }}', "line 3: no table has"),
        ('[[table]]\nname = "a"\n[[table]]\nleave_out = """\n1 +\n"""', "line 4: the formula ends"),
    ],
)
def test_a_slip_names_its_line(read_as, reading, cause):
    with pytest.raises(InputError, match=rf"ours\.toml, {cause}"):
        read_as(reading, OPERATIONS)


def test_a_damaged_reading_is_applied_or_refused(tmp_path):
    path = DATA / "exports" / "changeovers-per-group"
    lines = [line for line in read(path).reading.text.splitlines() if line[:1] not in "#"]
    words = [*re.findall(r'"[^"]*"|\w+', "\n".join(lines)), "1", "[]", "{}", "true", '"matrix"']
    chance, outcomes = random.Random(3), set()
    for _ in range(300):
        damaged = list(lines)
        for at in chance.sample(range(len(lines)), 2):
            old = chance.choice(re.findall(r'"[^"]*"|\w+', lines[at]))
            damaged[at] = chance.choice(["", lines[at].replace(old, chance.choice(words), 1)])
        (tmp_path / "reading.toml").write_text("\n".join(damaged))
        try:
            outcomes.add(bool(read(path, reading=tmp_path / "reading.toml").jobs))
        except InputError:
            outcomes.add(False)
    assert outcomes == {True, False}


@pytest.mark.parametrize("heading", ['a "b" \\ c', "x\ny = 1", "# [[table]]", "型番", "'=\x7f'"])
def test_any_heading_stays_text_in_a_saved_reading(tmp_path, heading):
    quoted = '"{}"'.format(heading.replace('"', '""'))
    path = saved(tmp_path, f"Job,Machine,Time,{quoted} / a,saw,1,7")
    (question,) = read(path).questions
    assert re.fullmatch(r"[\w:-]+", question.id)
    read(path).reading.save(tmp_path / "open.toml")
    assert read(path, reading=tmp_path / "open.toml").questions == (question,)
    read(path, answers={question.id: "keep"}).reading.save(tmp_path / "kept.toml")
    assert not read(path, reading=tmp_path / "kept.toml").questions


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_reading_as_windows_saves_it(tmp_path, read_tables, encoding):
    text = f'{COLUMNS}"Größe" = "due"\n'.replace("\n", "\r\n")
    (tmp_path / "ours.toml").write_bytes(text.encode(encoding))
    shop = read_tables("Job,Machine,Time,Größe / a,saw,1,7", reading=tmp_path / "ours.toml")
    assert spelt(shop) == "a d7: saw=1"


def test_a_reading_gives_any_format_its_calendar(tmp_path):
    settings = "\n".join(f'{key} = "{value}"' for key, value in DATED.items())
    (tmp_path / "ours.toml").write_text(settings)
    assert read("ft06", reading=tmp_path / "ours.toml") == read("ft06", **DATED)
