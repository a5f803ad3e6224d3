"""Sending a user's functions and classes to a selector's process, a worker or a cluster.

The other side may be unable to import them, as from a script or a notebook. So their code travels
with them, unless it is that of an installed package.
"""

import hashlib
import inspect
import io
import linecache
import marshal
import os
import pickle
import site
import sys
import sysconfig
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import cloudpickle

from jssp_instances.errors import shown
from jssp_variator.own.errors import called
from paretoshop.errors import InputError

_OURS = ("paretoshop", "jssp_instances", "jssp_variator", "pisa_protocol", "pisa_selectors")
_lock = threading.Lock()  # cloudpickle's list of modules is the whole process's


def pack(content: object, parts: Iterable[object]) -> bytes:
    """Pickle something that holds a user's `parts`, or raise `InputError`."""
    paths = [str(Path(path).absolute()) for path in sys.path]
    # A module that holds, say, a lock cannot travel, but the other side may yet import it.
    with _lock, suppress(Exception), _by_value(_users_modules(parts)):
        return pickle.dumps((paths, _pickled(content)))
    try:
        return pickle.dumps((paths, _pickled(content)))
    except Exception as error:
        raise InputError(
            f"your code has to go to another process, and cannot: {shown(error)}; let it open or "
            "make such things when it is called"
        ) from error


def unpack(packed: bytes) -> Any:
    """Return what was packed. The user's code may import whatever it could where it came from."""
    paths, content = pickle.loads(packed)
    sys.path += [path for path in paths if path not in sys.path]
    return called("loading your code in another process", pickle.loads, content)


def code_digest(part: object) -> str:
    """Return a digest of a function's or a class's own code, by which a study notices an edit."""
    definition = _definition(part)
    members = vars(definition).values() if inspect.isclass(definition) else [definition]
    codes = [member.__code__ for member in members if inspect.isfunction(member)]
    return digest(marshal.dumps(list(map(_essence, codes)), 2))


def digest(content: bytes) -> str:
    """Return a short digest, as studies store them."""
    return f"sha256:{hashlib.sha256(content).hexdigest()[:16]}"


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """Keeps the file's name with each piece of code, for tracebacks. cloudpickle drops it."""

    def reducer_override(self, content: object) -> Any:
        if not isinstance(content, CodeType):
            return super().reducer_override(content)
        file = content.co_filename
        is_saved = os.path.exists(file)  # noqa: PTH110 (which a notebook's cell is not)
        return _code, (marshal.dumps(content), [] if is_saved else linecache.getlines(file))


def _pickled(content: object) -> bytes:
    file = io.BytesIO()
    _Pickler(file).dump(content)
    return file.getvalue()


def _code(marshalled: bytes, lines: list[str]) -> CodeType:
    code: CodeType = marshal.loads(marshalled)
    if lines:
        linecache.cache[code.co_filename] = (0, None, lines, code.co_filename)
    return code


def _essence(constant: object) -> object:
    """Leave out of some code where it stands in its file, and the chance order of its sets."""
    if isinstance(constant, CodeType):
        return constant.co_code, constant.co_names, list(map(_essence, constant.co_consts))
    return sorted(map(repr, constant)) if isinstance(constant, frozenset) else repr(constant)


def _definition(part: object) -> Any:
    """Return the function or class behind a partial, a method or an object that can be called."""
    part = getattr(part, "func", part)
    part = getattr(part, "__func__", part)
    return part if inspect.isroutine(part) or inspect.isclass(part) else type(part)


def _users_modules(parts: Iterable[object]) -> set[ModuleType]:
    installed = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    definitions = [
        each for part in map(_definition, parts) for each in getattr(part, "__mro__", [part])
    ]
    return {
        module
        for module in map(inspect.getmodule, definitions)
        if module
        and module.__name__.partition(".")[0] not in _OURS
        and (file := getattr(module, "__file__", None))
        and not any(map(Path(file).is_relative_to, installed))
    }


@contextmanager
def _by_value(modules: set[ModuleType]) -> Iterator[None]:
    known = cloudpickle.list_registry_pickle_by_value()
    added = [module for module in modules if module.__name__ not in known]
    try:
        for module in added:
            cloudpickle.register_pickle_by_value(module)
        yield
    finally:
        for module in added:
            cloudpickle.unregister_pickle_by_value(module)
