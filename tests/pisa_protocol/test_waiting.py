import resource
import subprocess
import sys
import threading
from contextlib import closing

import pytest

from pisa_protocol.waiting import Waiter, watch
from pisa_protocol.watching import PortableWatcher

LONG_POLL = 1000


def wait_for_a_late_write(waiter, sta, delay):
    """Return how many looks it took."""
    sta.write_text("3")
    writer, looks = threading.Timer(delay, sta.write_text, ["2"]), []
    writer.start()
    waiter.until(lambda: looks.append(sta.read_text()) or looks[-1] == "2" or None)
    writer.join()
    return len(looks)


def overwrite(sta):
    sta.write_text("2")


def replace(sta):
    sta.with_name("draft").write_text("2")
    sta.with_name("draft").replace(sta)


@pytest.mark.parametrize("watcher_of", [watch, PortableWatcher])
def test_a_write_wakes_a_sleeper_whether_the_file_is_new_old_or_replaced(tmp_path, watcher_of):
    sta = tmp_path / "sta"
    with closing(watcher_of(str(sta))) as watcher:
        for write in (overwrite, overwrite, replace, overwrite):
            while watcher.sleep(0.05):
                pass
            write(sta)
            assert watcher.sleep(LONG_POLL)


def test_a_slow_partner_is_not_polled(tmp_path):
    with Waiter(str(tmp_path / "sta"), LONG_POLL) as waiter:
        assert min(wait_for_a_late_write(waiter, tmp_path / "sta", 0.05) for _ in range(10)) < 6


def test_works_in_a_folder_that_sends_no_events(tmp_path):
    (tmp_path / "silent").mkdir()
    with Waiter(str(tmp_path / "silent" / "sta"), LONG_POLL) as waiter:
        assert all(wait_for_a_late_write(waiter, tmp_path / "sta", 0.01) for _ in range(5))


WITHOUT_DESCRIPTORS = """
import os, sys, time
from contextlib import suppress
from pisa_protocol import inotify, waiting

with suppress(OSError):
    while True:
        os.dup(0)
try:
    waiting.watch("sta")
except OSError:
    done = time.monotonic() + 0.05
    with waiting.Waiter("sta", 1000) as waiter:
        print(waiter.until(lambda: time.monotonic() > done or None))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="inotify is Linux's")
def test_works_when_inotify_is_exhausted():
    # Using up the user's instances would disturb other programs. This gets the same refusal.
    done = subprocess.run(
        [sys.executable, "-c", WITHOUT_DESCRIPTORS],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (50, 50)),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    assert (done.stdout, done.stderr) == ("True\n", "")
