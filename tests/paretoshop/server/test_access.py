"""The rules of access, against a server that the test starts."""

import json
from urllib.parse import quote

import psutil
import pytest

from tests.support.served import serving, small_plan


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    root = tmp_path_factory.mktemp("access")
    small_plan().save(root / "outside")
    (root / "secret.csv").write_text("job,machine,duration\nsecret,saw,1\n")
    with serving(root / "planning") as started:
        started.begin_with(small_plan())
        (started.folder / "link").symlink_to(root / "outside")
        yield started


def files_outside(server):
    return {f for f in server.folder.parent.rglob("*") if not f.is_relative_to(server.folder)}


def test_it_listens_on_the_loopback_address_only(server):
    sockets = psutil.Process(server.process.pid).net_connections("inet")
    listening = [each.laddr for each in sockets if each.status == psutil.CONN_LISTEN]
    assert listening == [("127.0.0.1", server.port)]


@pytest.mark.parametrize("path", ["/", "/api/overview", "/server/assets/main.js"])
def test_only_its_own_names_are_answered(server, path):
    def status(host):
        return server.request("GET", path, headers={"Host": host.format(server.port)})[0]

    assert [status(host) for host in ("127.0.0.1:{}", "localhost:{}")] == [200, 200]
    foreign = ["shop.example:{}", "localhost.shop.example", "127.0.0.1.shop.example:{}", ""]
    assert {status(host) for host in foreign} == {403}


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://shop.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "https://127.0.0.1:{}"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
    ids=str,
)
@pytest.mark.parametrize("path", ["changes/example", "search", "files?name=a.csv"])
def test_a_change_from_a_foreign_origin_is_refused(server, path, headers):
    before = server.get("overview")
    body = json.dumps({"revision": before["revision"], "kind": "plan"})
    given = {name: text.format(server.port) for name, text in headers.items()}
    assert server.request("POST", f"/api/{path}", body, given)[0] == 403
    assert server.get("overview") == before


def test_its_own_origin_may_change_but_not_by_a_link(server):
    body = json.dumps({"revision": server.get("overview")["revision"]})
    assert server.request("GET", "/api/changes/now", body)[0] == 405
    own = {"Origin": server.address.rstrip("/")}
    assert server.request("POST", "/api/changes/now", body, own)[0] == 200


def test_no_other_page_may_frame_it_or_lend_it_scripts(server):
    policy = server.request("GET", "/")[1]["Content-Security-Policy"]
    assert "default-src 'self'" in policy and "frame-ancestors 'none'" in policy


@pytest.mark.parametrize("name", ["../outside", "..", "given/../../outside", "link", "{}", "a\0"])
def test_no_version_outside_the_folder_is_opened(server, name):
    name = name.format(server.folder.parent / "outside")
    for path in ("/api/plan", "/download/report.html"):
        assert server.request("GET", f"{path}?version=given")[0] == 200
        assert server.request("GET", f"{path}?version={quote(name)}")[0] == 422
    assert server.attempt("changes/restore", name=name)[0] == 422
    assert [version["name"] for version in server.get("versions")] == ["given"]


@pytest.mark.parametrize("name", ["../../secret.csv", "{}", "0123456789abcdef/../../../secret.csv"])
def test_no_file_outside_the_folder_is_read(server, name):
    files = [name.format(server.folder.parent / "secret.csv")]
    status, answer = server.attempt("changes/files", files=files, **{"as": "another"})
    assert status == 422 and "was uploaded" in answer["error"]


@pytest.mark.parametrize(
    "name", ["../../../a.csv", "..\\..\\a.csv", "..", "", "a\0.csv", "ä" * 900]
)
def test_an_upload_stays_in_the_folder_whatever_its_name(server, name):
    before = files_outside(server)
    status, _, content = server.request("POST", f"/api/files?name={quote(name)}", b"x")
    file = (server.folder / "files" / json.loads(content)["file"]).resolve()
    assert status == 200 and file.parent.parent == server.folder / "files" and file.is_file()
    assert files_outside(server) == before


@pytest.mark.parametrize("path", ["../app.py", "%2e%2e/app.py", "..%2f..%2f__init__.py"])
def test_only_the_assets_are_served(server, path):
    assert server.request("GET", f"/server/assets/{path}")[0] == 404


def test_an_upload_has_a_limit_whether_or_not_it_states_its_size(server):
    stated = server.request("POST", "/api/files?name=a.csv", headers={"Content-Length": "50000001"})
    chunked = server.request("POST", "/api/files?name=a.csv", iter([b"x" * 50_000_001]))
    for status, _, content in stated, chunked:
        assert status == 413 and "a.csv is larger than 50 MB" in json.loads(content)["error"]


@pytest.mark.parametrize(
    ("path", "fields"),
    [
        ("changes/move", {"operation": 99, "start": "1"}),
        ("changes/move", {"operation": -1, "start": "1"}),
        ("changes/move", {"operation": 0, "start": ["1"]}),
        ("changes/move", {"operation": 0, "start": ""}),
        ("changes/move", {"operation": 0, "start": "1e400"}),
        ("changes/move", {"operation": 0, "start": "9999-12-31T10:00"}),
        ("changes/move", {"operation": 0, "start": "1", "machine": 1.5}),
        ("changes/move", {"operation": 1, "start": "2", "worker": 0}),
        ("changes/edit", {"table": "nothing"}),
        ("changes/edit", {"table": "machines", "key": "[]"}),
        ("changes/edit", {"table": "orders", "row": {"name": "x", "steps": [1]}}),
        ("changes/edit", {"table": "holidays", "row": {"from": "1", "to": "9999-12-31"}}),
        ("changes/progress", {"operations": [{"operation": 0, "progress": "under way"}]}),
        ("changes/now", {"now": "2000-01-01"}),
        ("changes/adopt", {"search": "none"}),
        ("changes/answer", {"question": "why", "answer": "keep"}),
        ("changes/redo", {}),
        ("changes/nothing", {}),
        ("search", {"kind": "plan", "goals": ["my.py:spread"]}),
        ("search", {"kind": "promise", "order": "nobody's"}),
    ],
)
def test_a_malformed_request_is_refused_in_words(server, path, fields):
    before = server.get("overview")
    status, answer = server.attempt(path, **fields)
    assert status == 422 and answer["error"].endswith((".", "?"))
    assert server.get("overview") == before
