"""Loading what a user names as FILE.py:NAME. No saved result or study ever leads here."""

import hashlib
import re
import sys
from functools import cache
from pathlib import Path
from types import ModuleType

from jssp_instances.errors import quoted
from jssp_variator.own.errors import called
from paretoshop.errors import InputError

_REFERENCE = re.compile(r"(.+\.py):([^:/\\]*)", re.IGNORECASE)


def is_reference(given: object) -> bool:
    """Tell whether something is text of the form FILE.py:NAME."""
    return isinstance(given, str) and _REFERENCE.fullmatch(given) is not None


def loaded(given: object) -> object:
    """Return what a reference names. Anything else is returned as it is."""
    if not (isinstance(given, str) and (found := _REFERENCE.fullmatch(given))):
        return given
    file, name = found.groups()
    path = Path(file).expanduser().absolute()
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"{file}: cannot be read: {error.strerror}") from error
    names = vars(_module(path, source))
    if name not in names:
        raise InputError(f"{file} defines nothing called {quoted(name)}")
    return names[name]


@cache
def _module(path: Path, source: bytes) -> ModuleType:
    """Run a file once for each content that it has. Like a script, it may import its neighbours."""
    module = ModuleType(f"_own_{hashlib.sha256(bytes(path) + source).hexdigest()[:16]}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # where dataclasses and pickling look for it
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))
    code = called(path.name, compile, source, path, "exec")
    called(path.name, exec, code, vars(module))
    return module
