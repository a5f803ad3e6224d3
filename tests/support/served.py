"""A real `paretoshop serve`, and talking to it as its page does."""

import http.client
import json
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from paretoshop import Schedule, ShopBuilder, Step, load_result
from tests.support.commands import PARETOSHOP
from tests.support.plans import result_of
from tests.support.processes import PATIENCE, running, wait_until

#: A Monday so far ahead that the computer's clock leaves all work still to do.
MONDAY, TUESDAY, SATURDAY = "2095-03-07", "2095-03-08", "2095-03-12"


def small_plan(jobs="ABC", machines=("Saw", "Mill", "Big mill"), people=("Ann", "Bob")):
    """Return a plan that can be followed by hand. The shop works from 08:00 to 16:00.

        Saw    A 08-10 by Ann, B 10-12 by Ann, C 12-13 by Ann
        Mill   A 10-13 by Bob, B 13-16 by Bob; B could also have the big mill

    A is due on Monday at 13:00, B at 16:00, and C on Tuesday at 16:00.
    """
    (a, b, c), (saw, mill, big), (ann, bob) = jobs, machines, people
    hours = {"unit": "hours", "working_hours": "Mon-Fri 08:00-16:00", "lateness": "calendar"}
    builder = ShopBuilder("Small", start=f"{MONDAY} 08:00", **hours)
    builder.add_worker(ann).add_worker(bob).add_machine(saw, workers=[ann, bob])
    builder.add_machine(mill, workers=bob).add_machine(big)
    builder.add_job(a, [(saw, 2), Step(mill, 3, family="steel")], due=f"{MONDAY} 13:00")
    builder.add_job(b, [(saw, 2), Step({mill: 3, big: 2}, family="brass")], due=MONDAY)
    builder.add_job(c, [(saw, 1)], due=TUESDAY)
    starts = [[0, 2], [2, 5], [4]]
    places = [[saw, mill], [saw, mill], [saw]], [[ann, bob], [ann, bob], [ann]]
    return result_of([Schedule(builder.build(), starts, *places)])


class Server:
    def __init__(self, process, folder):
        self.process, self.folder = process, Path(folder)
        line = process.stdout.readline()
        assert line, process.communicate()
        self.address = line.split()[-1]
        self.port = urlsplit(self.address).port

    def request(self, method, path, body=None, headers=()):
        """Return the status, the headers and the content."""
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, PATIENCE)) as connection:
            connection.request(method, path, body, dict(headers))
            response = connection.getresponse()
            return response.status, response.headers, response.read()

    def get(self, view, **fields):
        status, _, content = self.request("GET", f"/api/{view}?{urlencode(fields)}")
        assert status == 200, content
        return json.loads(content)

    def attempt(self, path, **fields):
        """Post at the latest revision, and return the status and the answer."""
        body = json.dumps({"revision": self.get("overview")["revision"]} | fields)
        status, _, content = self.request("POST", f"/api/{path}", body)
        return status, json.loads(content)

    def post(self, path, **fields):
        status, answer = self.attempt(path, **fields)
        assert status == 200, answer
        return answer

    def change(self, kind, **fields):
        return self.post(f"changes/{kind}", **fields)

    def upload(self, file):
        path = f"/api/files?{urlencode({'name': file.name})}"
        return json.loads(self.request("POST", path, file.read_bytes())[2])["file"]

    def drop(self, *files, role="next"):
        return self.change("files", files=list(map(self.upload, files)), **{"as": role})

    def search(self, **fields):
        """Search until there is a schedule, and return the search as it has ended."""
        number = self.post("search", **fields)["overview"]["search"]["number"]
        phase = lambda: self.get("overview")["search"]["phase"]  # noqa: E731
        wait_until(lambda: phase() == "ended" or self.get("overview")["search"]["points"])
        self.post("search/stop", search=number)
        wait_until(lambda: phase() == "ended")
        return self.get("overview")["search"]

    def plan(self, **fields):
        """Search, and adopt the recommended schedule."""
        search = self.search(**fields)
        assert search["count"], search["error"]
        self.change("adopt", search=search["number"], schedule=search["recommended"])
        return self.schedule

    def begin_with(self, result):
        result.save(self.folder / "given")
        self.change("restore", name="given")

    @property
    def schedule(self):
        """The current plan, as a command would open it."""
        return load_result(self.folder / self.get("overview")["plan"]["name"]).recommended


@contextmanager
def serving(folder, command=PARETOSHOP, **options):
    """Serve a folder. Whatever is done to it, the server must print no traceback."""
    arguments = [*command, "serve", folder, "--no-browser", "--port", 0]
    with running(arguments, Path(folder).parent, **options) as process:
        yield Server(process, folder)
        process.terminate()
        assert "Traceback" not in (errors := process.communicate()[1]), errors
