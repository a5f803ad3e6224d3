"""Both sides of PISA, the file protocol between a variator and a selector, for any problem.

The protocol is that of Bleuler, Laumanns, Thiele and Zitzler (2003), and docs/protocol.md describes
it. There is an example in docs/writing-a-selector.md#with-the-python-library. Ids are NumPy arrays
of `int64`. Importing this package does not import numba.
"""

from pisa_protocol.errors import ParameterError, PisaError
from pisa_protocol.launcher_exit import follow_launcher
from pisa_protocol.model import Individuals, Selector, Sizes, Variator
from pisa_protocol.parameters import parse_poll, read_parameters
from pisa_protocol.selector_side import serve_selector
from pisa_protocol.variator_side import serve_variator

__all__ = [
    "Individuals",
    "ParameterError",
    "PisaError",
    "Selector",
    "Sizes",
    "Variator",
    "follow_launcher",
    "parse_poll",
    "read_parameters",
    "serve_selector",
    "serve_variator",
]
