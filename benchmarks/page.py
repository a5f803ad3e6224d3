"""How soon the planning page opens its board, and answers a drag."""

import random
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Page

from benchmarks.browsing import print_measured
from benchmarks.common import THREADS
from jssp_instances import Shop
from paretoshop import solve
from tests.support.planner import drag, middle_of
from tests.support.served import serving

ORDERS = [200, 1000]
SCREEN = {"width": 1360, "height": 900}
OPENINGS, DRAGS = 5, 30

# A task that is queued in an animation frame runs once that frame has been painted.
TIMERS = """
    const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    window.shown = (selector) => new Promise((done) => {
        const observer = new MutationObserver(() => {
            if (!document.querySelector(selector)) return;
            observer.disconnect();
            painted().then(() => done(performance.now()));
        });
        observer.observe(document, { childList: true, subtree: true });
    });
    window.opened = shown("#gantt .bars");
    addEventListener("pointerup", ({ timeStamp }) => {
        window.answered = shown("#outcome :is(.card, .error)").then((time) => time - timeStamp);
    }, { capture: true });
"""


def opened_board(browser: Browser, address: str) -> tuple[Page, float]:
    """Return a page with an empty cache, and the seconds from its request to the painted chart."""
    page = browser.new_page(viewport=SCREEN)
    page.add_init_script(TIMERS)
    page.goto(f"{address}#board")
    return page, page.evaluate("opened") / 1000


def timed_drags(page: Page, chance: random.Random) -> list[float]:
    """Drag bars later, until enough were not refused. Return the seconds to each painted answer."""
    times: list[float] = []
    while len(times) < DRAGS:
        chart = page.locator("#viewport").bounding_box()
        x, y = middle_of(page.locator("#viewport"))
        x += chance.uniform(-0.3, 0.2) * chart["width"]
        y += chance.uniform(-0.35, 0.4) * chart["height"]
        page.mouse.move(x, y)
        if page.locator("#tip div").count() < 4:  # no bar is there
            continue
        drag(page, (x, y), (x + chance.uniform(30, 120), y))
        seconds = page.evaluate("answered") / 1000
        times += [seconds] * page.locator("#outcome .card").count()
    return times


def measure(shop: Shop, seconds: float, browser: Browser, folder: Path) -> list:
    """Return the number of workers, and the times to open the board and to answer a drag."""
    search = {"objectives": "weighted-tardiness", "time": seconds, "seed": 1, "threads": THREADS}
    with serving(folder) as server:
        server.begin_with(solve(shop, **search))
    openings = []
    for opening in range(OPENINGS):
        with serving(folder) as server:  # which has yet to read the plan
            page, taken = opened_board(browser, server.address)
            openings.append(taken)
            drags = timed_drags(page, random.Random(1)) if opening == OPENINGS - 1 else []
            page.close()
    cells = (f"{median(times):.2f} ({max(times):.2f})" for times in (openings, drags))
    return [len(shop.workers), *cells]


def main() -> None:
    print_measured(__doc__, ORDERS, measure, ["workers", "board opens (s)", "drag answered (s)"])


if __name__ == "__main__":
    main()
