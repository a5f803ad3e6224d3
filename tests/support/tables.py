"""Tables written on one line, and shops spelled out on one line."""

from tests.support.commands import DATA

#: Small tables, each of which shows one rule of planning or replanning.
PLANS = DATA / "plans"
#: The flags of a shop that begins on the last day of its week.
FRIDAY = ["--start=2027-03-19 08:00", "--unit=hours", "--working-hours=Mon-Fri 08:00-16:00"]
#: The shop works for 40 hours a week from a Monday.
DATED = {"start": "2027-03-01 08:00", "unit": "hours", "working_hours": "Mon-Fri 08:00-16:00"}
OPERATIONS = "Order,Machine,Hours / A,saw,2 / A,mill,3 / B,saw,1"


def saved(folder, tables):
    """Save one table as a file, or several by name as a folder. " / " separates the rows."""
    if isinstance(tables, str):
        (folder / "shop.csv").write_text(tables.replace(" / ", "\n") + "\n", "utf-8")
        return folder / "shop.csv"
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text.replace(" / ", "\n") + "\n", "utf-8")
    return folder


def spelt(shop):
    """Spell a job due at 9 as "A d9: saw=3|mill=5, oven=2+13 @family <awaited"."""
    return "; ".join(
        job.name
        + f" r{_number(job.release)}" * bool(job.release)
        + f" d{_number(job.due)}" * (not job.is_due_derived)
        + f": {', '.join(_operation(shop, step) for step in job.operations)}"
        for job in shop.jobs
    )


def _operation(shop, step):
    return (
        "|".join(f"{shop.machines[machine]}={_number(time)}" for machine, time in step.modes)
        + f"+{_number(step.wait)}" * bool(step.wait)
        + f" @{step.family}" * bool(step.family)
        + "".join(f" <{shop.jobs[job].name}" for job in step.after)
    )


def _number(value):
    return f"{float(value):g}"


#: Ann can run both machines of `OPERATIONS`, and Bob the mill.
SKILLS = "Operator,saw,mill / Ann,x,x / Bob,,x"


def staffed(shop):
    """Spell the operations in a shop's JSON as "saw=2 Ann Bob|mill=3 ~attended #tool*copies"."""
    data = shop.to_dict()
    crews = {
        each["name"]: each.get("workers", []) for each in data["machines"] if isinstance(each, dict)
    }
    copies = {tool["name"]: tool["count"] for tool in data.get("tools", ())}
    return ", ".join(
        _ways(step, crews)
        + (f" ~{step['attended']}" if "attended" in step else "")
        + (f" #{step['tool']}*{copies[step['tool']]}" if "tool" in step else "")
        for job in data["jobs"]
        for step in job["operations"]
    )


def _ways(step, crews):
    if "modes" in step:
        ways = [(m["machine"], m["duration"], [m["worker"] or "nobody"]) for m in step["modes"]]
    else:
        times = step.get("machines") or {step["machine"]: step["duration"]}
        ways = [(name, times[name], step.get("workers", crews.get(name, []))) for name in times]
    return "|".join(" ".join([f"{machine}={time}", *names]) for machine, time, names in ways)


def ids(shop):
    return [question.id for question in shop.questions]
