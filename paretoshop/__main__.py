"""`python -m paretoshop`."""

from paretoshop.cli.start import main

main()
