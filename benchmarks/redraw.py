"""How soon the report shows another schedule, and on how many pages it prints."""

import io
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser
from pypdf import PdfReader

from benchmarks.browsing import print_measured
from benchmarks.common import THREADS
from jssp_instances import Shop
from paretoshop import solve

ORDERS = [40, 200]
SCREENS = [{"width": 1280, "height": 900}, {"width": 360, "height": 740}]
OBJECTIVES = "makespan,weighted-tardiness,total-flow-time"
CLICKS = 30

# A task that is queued in an animation frame runs once that frame has been painted.
TIME_CLICKS = """async (clicks) => {
    const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    const [dots, times] = [document.querySelectorAll("#front .point"), []];
    for (let click = 0; click < clicks; click++) {
        await painted();
        const began = performance.now();
        dots[click % dots.length].dispatchEvent(new MouseEvent("click", { bubbles: true }));
        await painted();
        times.push(performance.now() - began);
    }
    return times;
}"""


def measure(shop: Shop, seconds: float, browser: Browser, folder: Path) -> list:
    """Return the front's size, the times on each screen, and the pages."""
    search = {"objectives": OBJECTIVES, "time": seconds, "seed": 1, "threads": THREADS}
    row: list = [len(solve(shop, out=folder, **search).front)]
    for screen in SCREENS:
        page = browser.new_page(viewport=screen)
        page.goto((folder / "report.html").as_uri())
        times = page.evaluate(TIME_CLICKS, CLICKS)
        row.append(f"{median(times):.0f} ({max(times):.0f})")
    return [*row, len(PdfReader(io.BytesIO(page.pdf(format="A4", landscape=True))).pages)]


def main() -> None:
    print_measured(__doc__, ORDERS, measure, ["points", "desk (ms)", "phone (ms)", "pages"])


if __name__ == "__main__":
    main()
