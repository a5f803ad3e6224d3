"""The terms in which a reading is written: kinds of table, layouts, roles and their values."""

#: The roles that say how long an operation runs. The first that states a unit gives the shop's.
RUN_TIMES = ("duration", "piece-time", "total-time", "hours-left", "speed")
#: The roles of the other lengths of time.
SIDE_TIMES = (
    *("setup", "setup-left", "teardown", "wait", "drying", "move", "lead-time", "outside-time"),
    *("attended", "changeover", "length"),
)
#: The roles of the elapsed times after an operation.
WAITS = frozenset(("wait", "drying", "move", "outside-time"))
#: The roles that pin the start of one operation.
STARTS = ("earliest-start", "fixed-start")
PINS = (*STARTS, "finish-by")
MOMENTS = ("release", "due", *PINS, "from", "to", "date", "available")
#: The roles of other numbers.
COUNTS = (
    *("weight", "efficiency", "run-efficiency", "progress"),
    *("quantity", "quantity-done", "quantity-left", "base-quantity"),
)
#: The roles that may repeat along a row, once for each operation.
REPEATING = ("machine", *RUN_TIMES, "setup", "wait", "move", "operation")
#: The roles that a formula can have.
COMPUTED = ("duration", "piece-time", "setup", "teardown", "hours-left", "wait", "quantity")
#: What a time may hold already, so that it is not counted again.
INCLUDED = ("setup", "teardown", "efficiency")

#: The roles that say what an operation needs besides its machine.
NEEDS = ("workers", "skill", "attended", "lights-out", "tool")

_OF_WORK = (
    *("job", "part", "routing", "version", "default", "order-line", "id", "step", "branch"),
    *("operation", "machine", "work-center", "machine-count", "working-hours", "route"),
    *("duration", "piece-time", "speed", "total-time", "setup", "teardown", "unit"),
    *("quantity", "base-quantity", "cavities", "efficiency", "run-efficiency"),
    *("wait", "drying", "move", "outside", "outside-time", "lead-time", "vendor", "family"),
    *("release", "release-time", "due", "due-time", "weight", "after", "before", "source"),
    *(*PINS, "fixed-start-time", "firm"),
    *("status", "order-status", "done", "active"),
    *("hours-left", "setup-left", "progress", "quantity-done", "quantity-left"),
    *NEEDS,
)
_OF_PEOPLE = (
    *("person", "surname", "id", "machine", "skilled"),
    *("working-hours", "days", "opens", "closes", "active", "cost-rate", "from", "to"),
)
#: The roles of the columns of each kind of table.
ROLES = {
    "operations": _OF_WORK,
    "routings": _OF_WORK,
    "orders": _OF_WORK,
    "modes": _OF_WORK,
    "machines": (
        *("machine", "work-center", "machine-count", "alternatives", "active", "available"),
        *("efficiency", "run-efficiency", "cavities", "setup", "teardown", "unit", "cost-rate"),
        *("working-hours", "days", "opens", "closes", "holiday-list", "family", "outside"),
        *("workers", "skill", "skilled", "lights-out"),
    ),
    "workers": _OF_PEOPLE,
    "skills": _OF_PEOPLE,
    "shifts": ("shift", "working-hours", "days", "opens", "closes", "active"),
    "tools": ("tool", "id", "tool-count"),
    "changeovers": ("machine", "from", "to", "changeover", "unit"),
    "downtime": (
        *("machine", "holiday-list", "person", "surname"),
        *("from", "from-time", "to", "to-time", "date", "length", "unit", "overtime"),
    ),
    "overtime": (
        *("machine", "person", "surname", "working-hours"),
        *("from", "from-time", "to", "to-time", "date", "length", "unit"),
    ),
}
ALL_ROLES = tuple(dict.fromkeys(role for roles in ROLES.values() for role in roles))
#: The kinds of table whose rows are stretches of time.
DATED = ("downtime", "overtime")
#: The kinds of table that outlast an export.
STANDING = ("machines", "changeovers", *DATED, "workers", "skills", "shifts", "tools")
#: The kinds of table that list people. Either may give both their hours and their skills.
PEOPLE = ("workers", "skills")

#: In place of a role or a kind: the reader is to guess it, and to ask if in doubt.
GUESS = "guess"
IGNORE = "ignore"
DESCRIBES = "describes"
#: In place of a role: the reader is not to guess, but to ask.
UNKNOWN = "unknown"

#: How the rows of a table hold their lines, where that is not one to a row.
LAYOUTS = (
    *("steps", "alternatives", "machine columns", "machine choices", "routes"),
    *("matrix", "times", "times by machine"),
)
#: What a key column names in another table.
JOINS = ("job", "part", "routing", "operation")

#: In place of workers' names, or of a tool's.
ANYONE, NOBODY = "anyone", "nobody"
#: In place of a person's hours.
OFF = "off"
#: In place of a yes for lights-out running: the machine then also works when the shop does not.
ALWAYS = "always"

_FLAG = ("yes", "no")
_STATUS = ("open", "not begun", "begun", "finished", "cancelled")
#: The words that a role's cells must be, or be spelt as.
WORDS = {
    "status": _STATUS,
    "order-status": _STATUS,
    "done": (*_FLAG, *_STATUS),
    "active": (*_FLAG, *_STATUS),
    "default": _FLAG,
    "firm": _FLAG,
    "overtime": _FLAG,
    "skilled": _FLAG,
    "lights-out": (*_FLAG, ALWAYS),
}
