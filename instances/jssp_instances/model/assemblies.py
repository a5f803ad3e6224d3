"""The order in which jobs that wait for one another can be completed."""

from collections.abc import Sequence

from jssp_instances.errors import InputError, quoted

_NAMES_SHOWN = 10


def parts_first(parts: Sequence[Sequence[int]], names: Sequence[str]) -> list[int]:
    """List the jobs in their own order, but each after its `parts`. A circle is refused."""
    listed: dict[int, None] = {}
    for job in range(len(parts)):
        path = {job: iter(parts[job])}
        while path and job not in listed:
            last = next(reversed(path))
            part = next((other for other in path[last] if other not in listed), None)
            if part is None:
                listed[path.popitem()[0]] = None
            elif part in path:
                jobs = list(path)
                raise InputError(_circle([names[each] for each in jobs[jobs.index(part) :]]))
            else:
                path[part] = iter(parts[part])
    return list(listed)


def _circle(names: list[str]) -> str:
    if len(names) == 1:
        return f"job {quoted(names[0])} waits for itself"
    shown = [quoted(name) for name in names[:_NAMES_SHOWN]]
    if len(names) > _NAMES_SHOWN:
        shown.append("more")
    return f"the assemblies form a circle: {' waits for '.join([*shown, shown[0]])}"
