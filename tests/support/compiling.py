"""`paretoshop compile`, with the flags of numba under which the tests run."""

import sys

import tests.conftest  # noqa: F401 (sets those flags)
from paretoshop.cli.start import main

if __name__ == "__main__":
    sys.argv[1:] = ["compile"]
    main()
