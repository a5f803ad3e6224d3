"""Kills, a full disk, a stale tab, a port in use and damaged files lose nothing that was saved."""

import http.client
import json
import os
import random
import resource
import shutil
import signal
import subprocess
import sys
import threading
import zipfile
from contextlib import suppress
from itertools import count

import psutil
import pytest
from playwright.sync_api import expect

from paretoshop import load_result, read
from tests.support.commands import DATA, PARETOSHOP, paretoshop
from tests.support.planner import adopt, enter, in_dialog, open_tab, press, stop_search
from tests.support.processes import ROOT, has_ended, running, wait_until
from tests.support.served import serving, small_plan

pytestmark = pytest.mark.slow


def people(server):
    return [each["row"]["name"] for each in server.get("standing")["tables"]["people"]]


def test_a_kill_at_any_moment_loses_nothing_that_was_saved(tmp_path):
    chance, starts = random.Random(1), count(8)
    with serving(tmp_path / "planning") as server:
        server.begin_with(small_plan())
    saved, on_its_way = (["Ann", "Bob"], 4), None
    for _ in range(12):
        with serving(tmp_path / "planning") as server:
            found = people(server), server.schedule.starts[2][0]
            assert found in (saved, on_its_way)
            saved = found
            threading.Timer(chance.uniform(0, 0.3), server.process.kill).start()
            with suppress(OSError, http.client.HTTPException):
                for start in starts:
                    on_its_way = saved[0], start
                    server.change("move", operation=4, start=str(start))
                    saved, on_its_way = on_its_way, ([*saved[0], f"P{start}"], start)
                    server.change("edit", table="people", row={"name": f"P{start}"})
                    saved = on_its_way
    assert len(saved[0]) > 2
    for file in (tmp_path / "planning").glob("*/result.json"):
        load_result(file)


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM, signal.SIGINT], ids=str)
@pytest.mark.parametrize("phase", ["starting", "searching"])
def test_no_search_outlives_the_server(server, visit, tmp_path, number, phase):
    (tmp_path / "shop.json").write_text(json.dumps(read("ta41").to_dict()))
    server.drop(tmp_path / "shop.json")
    page = visit(server, "#plan")
    press(page, "Find schedules")
    expect(page.locator("#stop" if phase == "starting" else "#front .point").first).to_be_visible(
        timeout=200_000
    )
    children = psutil.Process(server.process.pid).children(recursive=True)
    assert len(children) >= (1 if phase == "starting" else 2)
    server.process.send_signal(number)
    assert server.process.wait() == (-number if number == signal.SIGKILL else 0)
    # Given longer, the search might end by itself.
    wait_until(lambda: all(has_ended(child.pid) for child in children), patience=15)
    expect(page.locator("#screen")).to_contain_text("paretoshop does not answer")


def test_a_search_whose_process_dies_says_so(server, visit):
    server.change("example")
    page = visit(server, "#plan")
    press(page, "Find schedules")
    wait_until(psutil.Process(server.process.pid).children)
    psutil.Process(server.process.pid).children()[0].kill()
    expect(page.locator("#screen [role=alert]")).to_contain_text("ended unexpectedly")
    page.click("#longer")
    stop_search(page)


def test_a_full_disk_saves_nothing_and_says_so(planned, visit):
    page, pid = visit(planned, "#board?step=4"), planned.process.pid
    before, limits = planned.get("versions"), resource.prlimit(pid, resource.RLIMIT_FSIZE)
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (200, limits[1]))
    page.click("#pin")
    expect(page.locator("#outcome [role=alert]")).to_contain_text("is full, so this was not saved")
    expect(page.locator("#saving")).to_have_text("Not saved")
    open_tab(page, "shop", "Shop")
    press(page, "Add a machine")
    enter(page, name="Drill")
    expect(page.locator("dialog [role=alert]")).to_contain_text("is full")
    assert planned.attempt("changes/example")[0] == 507
    assert (planned.get("versions"), planned.get("overview")["pending"]) == (before, [])
    resource.prlimit(pid, resource.RLIMIT_FSIZE, limits)
    enter(page)
    expect(page.locator("#table-machines")).to_contain_text("Drill")


def test_a_stale_tab_is_refused_and_not_merged(planned, visit):
    first, second = visit(planned, "#shop?section=people"), visit(planned, "#board?step=4")
    in_dialog(first, "Add a person", name="Cy")
    second.click("#pin")
    expect(second.locator("#outcome [role=alert]")).to_contain_text("This tab is out of date")
    assert planned.get("overview")["plan"]["name"] == "given"
    assert planned.attempt("changes/undo", revision=0)[0] == 409
    press(second, "Show the latest")
    expect(second.locator("#banners")).to_contain_text("1 change is not in the plan yet")
    second.click("#pin")
    expect(second.locator("#outcome h2")).to_have_text("Pinned C step 1")


def test_what_is_in_use_or_unfit_is_named(server, tmp_path):
    (tmp_path / "file").touch()
    for arguments, message in [
        ((tmp_path / "other", "--port", server.port), f"port {server.port} is in use"),
        ((server.folder, "--port", 0), "another `paretoshop serve` has this folder open"),
        ((tmp_path / "file", "--port", 0), "it is a file"),
    ]:
        done = paretoshop("serve", *arguments, "--no-browser")
        assert done.returncode == 2 and message in done.stderr
    assert not (tmp_path / "other").exists()


@pytest.mark.parametrize(
    ("text", "message"), [('{"format": 1, "rev', "cannot be opened"), ('{"format": 9}', "format 9")]
)
def test_a_history_that_cannot_be_read_is_left_alone(tmp_path, text, message):
    (tmp_path / "planning.json").write_text(text)
    done = paretoshop("serve", tmp_path, "--port", 0, "--no-browser")
    assert done.returncode == 2 and "planning.json: " in done.stderr and message in done.stderr
    assert (tmp_path / "planning.json").read_text() == text


@pytest.mark.parametrize("damage", ["removed", "cut", "replaced"])
def test_a_plan_that_is_damaged_from_outside_leaves_the_others(planned, visit, damage):
    planned.change("pin", operation=0)
    folder = planned.folder / "plan-1"
    if damage == "removed":
        shutil.rmtree(folder)
    elif damage == "cut":
        (folder / "result.json").write_text("{")
    else:
        small_plan("XYZ").save(folder, overwrite=True)
    page = visit(planned)
    expect(page.locator("#banners [role=alert]")).to_contain_text("plan-1")
    page.get_by_role("link", name="Open another version").first.click()
    page.locator("tr", has_text="given").get_by_role("button", name="Restore").click()
    expect(page.locator("#board")).to_be_visible()


def test_a_folder_of_the_first_format_opens_whole(tmp_path):
    shutil.copytree(DATA / "planning-1", tmp_path / "planning")
    with serving(tmp_path / "planning") as server:
        assert "Cy" in people(server) and server.get("plan")["progress"]
        assert server.plan(kind="replan").starts[2] == (8,)
        while server.get("overview")["undo"]:
            assert server.change("undo")["overview"]["problem"] is None


def test_it_opens_the_browser_at_its_address(tmp_path):
    script = tmp_path / "browser"
    script.write_text(f'#!/bin/sh\necho "$1" > {tmp_path}/opened\n')
    script.chmod(0o755)
    command, own = [*PARETOSHOP, "serve", "--port", 0], os.environ | {"BROWSER": str(script)}
    with running(command, tmp_path, env=own) as process:
        address, opened = process.stdout.readline().split()[-1], tmp_path / "opened"
        wait_until(lambda: opened.exists() and opened.read_text().strip() == address, process)
    assert (tmp_path / "planning").is_dir()


def test_it_runs_from_the_wheel_alone(tmp_path, visit):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(
            tmp_path / "site", [n for n in wheel.namelist() if n.startswith("paretoshop/")]
        )
    with serving(
        tmp_path / "planning", env=os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    ) as server:
        (tmp_path / "site" / "paretoshop" / "server" / "assets" / "mark.js").write_text("//")
        assert server.request("GET", "/server/assets/mark.js")[0] == 200
        page = visit(server)
        press(page, "Try the example")
        page.get_by_role("link", name="Plan these orders").click()
        press(page, "Find schedules")
        stop_search(page)
        adopt(page)
