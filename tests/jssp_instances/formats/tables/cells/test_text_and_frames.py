"""Tables in text files and DataFrames."""

import csv
import io
import unicodedata
from datetime import datetime
from fractions import Fraction

import pandas as pd
import pytest

from jssp_instances import InputError, ShopBuilder, read

ROWS = [
    ["job", "step", "machine", "duration", "due", "weight"],
    ["Gehäuse", "10", "Fräse", "1250.5", "2000", "1.5"],
    ["Gehäuse", "9", "Säge", "0.25", "", ""],
    ["NA", "1", "Fräse", "3", "-4", "1"],
]
SHOP = (
    ShopBuilder("orders")
    .add_job("Gehäuse", [("Säge", 0.25), ("Fräse", 1250.5)], due=2000, weight=1.5)
    .add_job("NA", [("Fräse", 3)], due=-4)
    .build()
)


def saved(rows=ROWS, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def with_cells(change):
    return [[change(cell) for cell in row] for row in ROWS]


def notes(shop):
    return " ".join(shop.notes)


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("mark", ".,")
def test_any_locale_saves_the_same_shop(read_text, separator, encoding, mark):
    rows = with_cells(lambda cell: cell.replace(".", mark))
    assert read_text(saved(rows, delimiter=separator).encode(encoding)) == SHOP


SAVINGS = {
    "quoted": saved(quoting=csv.QUOTE_ALL),
    "old Mac": saved(lineterminator="\r"),
    "padded": saved(with_cells(lambda cell: f" {cell}\xa0")),
    "decomposed accents": unicodedata.normalize("NFD", saved()),
    "declared separator": "sep=;\n" + saved(delimiter=";"),
    "titles": "Job list, by machine and duration\n2026\n\n" + saved(delimiter=";"),
    "at B4": saved([[""] * 7] * 3 + [["", *row] for row in ROWS]),
    "blank rows": saved([row for real in ROWS for row in (real, [], [""] * 6)]),
    "columns reversed": saved([row[::-1] for row in ROWS]),
    "header repeated": saved([*ROWS[:2], ROWS[0], *ROWS[2:]]),
    "total and footnote": saved([*ROWS, ["Total", "", "", "1253.75"], [], ["Printed today"]]),
    "side note": saved([[*ROWS[0], ""], ROWS[1], [""] * 6 + ["ask Friday"], *ROWS[2:]]),
    "row of dashes": saved([ROWS[0], ["", "-", "", "-"], *ROWS[1:]]),
    "comment": saved([*ROWS[:2], ["# rush"], *ROWS[2:]]),
    "job named once": saved([*ROWS[:2], ["", *ROWS[2][1:]], ROWS[3]]),
    "thousands": saved().replace("1250.5", '"1,250.50"').replace("2000", '"2,000"'),
    "French thousands": saved(delimiter=";").replace("1250.5", "1\u202f250,5").replace(".", ","),
    "kept as text": saved().replace("0.25", '="0.25"').replace("2000", "'2000"),
    "accountant's minus": saved().replace("-4", "(4)"),
    "dashes for blanks": saved().replace(",,", ",-,n/a"),
    "Markdown": "|job|step|machine|duration|due|weight|\n|---|---|\n"
    + saved([["", *row, ""] for row in ROWS[1:]], delimiter="|"),
    "aligned": "\n".join("  ".join(f"{cell:>9}" for cell in row) for row in ROWS),
    "everyday names": saved(
        [["ORDER NO.", "Op", " Work Center", "processing_time", "DueDate", "Weight"], *ROWS[1:]]
    ),
    "German": saved(
        [["Auftrag", "Vorgang", "Maschine", "Dauer", "Fällig", "Gewichtung"], *ROWS[1:]]
    ),
}


@pytest.mark.parametrize("how", SAVINGS)
def test_any_layout_gives_the_same_shop(read_text, how):
    assert read_text(SAVINGS[how]) == SHOP


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Perçage", "Señal", "Größe"]),
        ("cp1252", ["Fräse"]),
        ("cp1252", ["Drill Ø8", "Oven 200°", "Saw – big"]),
        ("cp1251", ["Токарный станок", "Фрезерный станок", "Сварка"]),
        ("cp1250", ["Piła taśmowa", "Giętarka", "Prasa duża", "Wiertarka słupowa"]),
        ("cp1250", ["Frézka", "Vrtačka", "Svařování"]),
        ("cp1251", ["Вал", "Пила"]),
        ("cp1254", ["Dişli", "Bağlama"]),
        ("cp932", ["旋盤", "フライス盤", "ボール盤"]),
    ],
)
def test_windows_code_pages_are_recognised_and_named(read_text, encoding, names):
    data = saved([["job", "machine", "duration"], *(["a", n, 1] for n in names)]).encode(encoding)
    assert read_text(data).machines == tuple(names)
    assert "--encoding" in notes(read_text(data))
    assert "--encoding" not in notes(read_text(data, encoding=encoding))


def test_a_stray_byte_does_not_garble_a_utf8_file(read_text):
    with pytest.raises(InputError, match="line 4: not valid UTF-8"):
        read_text(saved().encode().replace(b"NA", b"N\xa0"))


def test_columns_are_mapped_and_reported(read_text):
    text = "Order,Part,Op,Resource,Takt,Weight (kg),Setup\n7,axle,turn,lathe,2,40,0\n"
    with pytest.raises(InputError, match=r"line 1: found no duration column.*columns=..duration"):
        read_text(text)
    shop = read_text(text, columns={"duration": "takt"})
    assert (shop.jobs[0].name, shop.jobs[0].weight) == ("7", 1)
    assert "'Order' as job, 'Resource' as machine, 'Takt' as duration" in notes(shop)
    assert "Ignored the columns 'Part', 'Op', 'Weight (kg)'" in notes(shop)


@pytest.mark.parametrize(
    "header", ["job_id,order,machine_id,time", "Order #,Op,Work Centre,Machine hours"]
)
def test_similar_headings_get_their_own_roles(read_text, header):
    shop = read_text(f"{header}\na,2,x,1\na,1,y,1\n")
    assert (shop.num_jobs, shop.machines) == (1, ("y", "x"))


def test_order_beside_job_numbers_the_steps_only_if_it_can(read_text):
    assert read_text("job,order,machine,time\na,2,x,1\na,1,y,1\n").machines == ("y", "x")
    assert read_text("job,order,machine,time\na,7,x,1\na,7,y,1\n").machines == ("x", "y")


@pytest.mark.parametrize(
    ("cells", "options", "duration"),
    [
        ("1,250;0,5", {}, "1.25"),
        ("1,250;0.5", {}, "1250"),
        ("1.250;0,5", {}, "1250"),
        ("1,250;9", {"decimal": "comma"}, "1.25"),
        ("1,250;9", {"decimal": "."}, "1250"),
        ("0,250;9", {}, "0.25"),
        ("1,5E+01;9", {}, "15"),
        ("1:20;", {}, "4/3"),
        ("1:20;9", {"unit": "minutes"}, "80"),
        ("1h 30m;9", {"unit": "hours"}, "1.5"),
        ("90 min;9", {"unit": "hours"}, "1.5"),
        ("26:00:30;0", {"unit": "min"}, "1560.5"),
    ],
)
def test_durations_in_any_notation(read_text, cells, options, duration):
    shop = read_text(f"job;machine;duration;due\na;saw;{cells}\n", **options)
    assert shop.jobs[0].operations[0].duration == Fraction(duration)


@pytest.mark.parametrize("header", ["Run (min),Due [h]", "duration,due\n,,minutes,h"])
def test_a_header_may_state_the_unit(read_text, header):
    text = f"job,machine,{header}\na,saw,90,2\n"
    for options, unit, values in [({}, "minutes", (90, 120)), ({"unit": "h"}, "hours", (1.5, 2))]:
        shop = read_text(text, **options)
        assert (shop.unit, (shop.jobs[0].operations[0].duration, shop.jobs[0].due)) == (
            unit,
            values,
        )


@pytest.mark.parametrize(
    ("release", "due", "options", "times"),
    [
        ("2026-03-03", "2026-03-09", {}, (8, 48)),
        ("2026-03-03 10:30", "2026-03-07 12:00", {}, (10.5, 40)),
        ("2026-02-01", "2026-02-26", {}, (0, -8)),
        ("", "2026-03-03 00:00:00", {}, (0, 16)),
        ("", "2026-03-03 24:00", {}, (0, 16)),
        ("03/03/2026", "03/04/2026", {"date_order": "mdy"}, (8, 24)),
        ("04/03/2026", "13/03/2026", {}, (16, 80)),
        ("46084", "46085.5", {}, (8, 20)),
        ("20260303", "20260304", {}, (8, 24)),
        ("2", "20", {}, (2, 20)),
    ],
)
def test_dates_become_working_time(read_text, office_hours, release, due, options, times):
    text = f"job,machine,duration,release,due\na,saw,1:30,{release},{due}\n"
    (job,) = read_text(text, **office_hours, **options).jobs
    assert (job.release, job.due) == times


@pytest.mark.parametrize("missing", ["start", "unit", "working_hours"])
@pytest.mark.parametrize("due", ["2026-03-04", "9"])
def test_a_missing_part_of_the_calendar_is_named(read_text, office_hours, missing, due):
    del office_hours[missing]
    with pytest.raises(InputError, match=f"needs `{missing}` "):
        read_text(f"job,machine,duration,due\na,saw,1,{due}\n", **office_hours)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ('a,saw,"1,250",9', "line 2, column duration: .*1.250 or 1250; give decimal="),
        ("a,saw,1,03/04/2026", "line 2, column due: .*date_order="),
        ("a,saw,1,03/04", "line 2, column due: .*no year"),
        ("a,saw,1:30,9", "line 2, column duration: .*`unit`"),
        ("a,saw,1,5,9", "line 2: 5 cells under a header of 4"),
        ("a,saw,-1,", "line 2, column duration: .*negative"),
        ("a,saw,2026-03-04,", "line 2, column duration: .*not a number"),
        ("a,saw,1,soon", "line 2, column due: 'soon' is not a number"),
        ("a,saw,1,\na,saw,1,\n,saw,1,", "line 4, column job: the cell is empty"),
        ("a,saw,1,\nb", "line 3, column machine: the cell is empty"),
        ('"a\nb",saw,1,\nc,saw,x,', "line 4, column duration"),
        ('a,saw,1,"9\nb,saw,1,9', "line 2: a quotation mark is never closed"),
        ("a,M1+M2,1,", "line 2, column machine: .*several machines at once"),
        ("", "no operations"),
    ],
)
def test_refusals(read_text, rows, cause):
    with pytest.raises(InputError, match=f"orders.dat: .*{cause}"):
        read_text(f"job,machine,duration,due\n{rows}\n")


@pytest.mark.parametrize(
    ("header", "options", "cause"),
    [
        ("job,machine,Run time,Process time", {}, "both 'Run time' and 'Process time'.*columns="),
        ("job,machine,duration,x", {"columns": {"due": "When"}}, "`columns` names 'When'"),
        ("job,machine,duration,x", {"columns": {"colour": "x"}}, "'colour' is not one of"),
        ("job,machine,duration,due", {"encoding": "rot13"}, "`encoding`"),
        ("job,machine,duration,due", {"unit": "moons"}, "`unit`"),
        ("job,machine,duration,due", {"due_factor": float("inf")}, "`due_factor`"),
    ],
)
def test_wrong_headers_and_settings(read_text, header, options, cause):
    with pytest.raises(InputError, match=cause):
        read_text(f"{header}\na,saw,1,2\n", **options)


def test_a_slash_alone_does_not_make_alternatives(read_text):
    assert read_text("job,machine,duration\na,Cut/trim,1\n").machines == ("Cut/trim",)


def test_a_dataframe_is_a_table_and_stays_unchanged():
    frame = pd.read_csv(io.StringIO(saved()), keep_default_na=False, na_values=[""])
    before = frame.copy()
    assert read(frame).jobs == read(frame.set_index(["job", "step"])).jobs == SHOP.jobs
    assert frame.equals(before)
    with pytest.raises(InputError, match="DataFrame: row 1, column duration: the cell is empty"):
        read(frame.assign(duration=[1, None, 2]))


def test_a_dataframe_may_hold_dates_and_spans(office_hours):
    frame = pd.DataFrame(
        {
            "job": [1001.0, 1001.0],
            "machine": ["saw", "mill"],
            "duration": pd.to_timedelta(["20min", "26h"]),
            "release": [datetime(2026, 3, 2, 9), pd.NaT],
            "due": pd.to_datetime(["2026-03-03", None]),
        }
    )
    (job,) = read(frame, **office_hours).jobs
    assert (job.name, job.release, job.due) == ("1001", 1, 16)
    assert [operation.duration for operation in job.operations] == [Fraction(1, 3), 26]


@pytest.mark.parametrize("due", ["46451", "20270305"])
def test_dates_that_lost_their_format_need_a_calendar(read_text, due):
    with pytest.raises(InputError, match=f"column Due Date: numbers such as {due} look like dates"):
        read_text(f"job,machine,duration,Due Date\nA,saw,2,{due}\n")
    for header, duration in (("Due Date (hours)", 2), ("due", 2), ("Due Date", 10**8)):
        shop = read_text(f"job,machine,duration,{header}\nA,saw,{duration},{due}\n")
        assert shop.jobs[0].due == int(due)


def test_the_notes_point_out_what_a_planner_may_have_meant_otherwise(read_text, office_hours):
    text = "job,machine,duration,due,Qty\nA,saw,2,8,100\nstock,saw,4,,5\n"
    notes = " ".join(read_text(text, **office_hours).notes)
    assert "not multiplied by 'Qty'" in notes
    assert "(--due-factor): 'stock'." in notes
    assert "Mon 2026-03-02 at 08:00, for 40 hours a week" in notes
