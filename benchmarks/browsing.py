"""Measuring generated workshops, and any further shops, in a browser."""

import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from benchmarks.common import parser, print_table
from jssp_instances import Shop, shop_from_dict
from paretoshop import read
from tests.support.pages import OFFLINE
from tests.support.workshops import described, workshop_data

#: Takes a shop, the seconds to search, the browser and a new folder. Returns a row's cells.
Measure = Callable[[Shop, float, Browser, Path], list]


def print_measured(about: str, sizes: list[int], measure: Measure, headings: list[str]) -> None:
    """Print a row for a workshop with each number of orders, and for each shop that is named."""
    flags = parser(about, seconds=5)
    flags.add_argument("shops", nargs="*", help="further shops' files")
    given = flags.parse_args()
    shops = [described(shop_from_dict(workshop_data(orders))) for orders in sizes]
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=OFFLINE)
        rows = [
            [
                shop.name,
                f"{shop.num_operations:,}",
                *measure(shop, given.time, browser, Path(folder, str(number))),
            ]
            for number, shop in enumerate([*shops, *map(read, given.shops)])
        ]
    print_table(rows, ["shop", "operations", *headings])
