"""What the editor's server refuses, and what it writes."""

import json
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from shaftcad.app.job_file import LARGEST_FILE
from shaftcad.app.page.job_on_disk import JobOnDisk
from shaftcad.app.page.server import LARGEST_REQUEST, _listening
from shaftcad.geometry.findings import InputError


def ask(served, path, body=None, headers=None):
    connection = HTTPConnection(urlsplit(served.address).netloc)
    try:
        data = json.dumps(body) if isinstance(body, dict) else body
        connection.request("GET" if body is None else "POST", path, data, headers or {})
        response = connection.getresponse()
        return response.status, response.read()
    finally:
        connection.close()


def stamp(served):
    return json.loads(ask(served, "/api/job")[1])["stamp"]


def test_it_listens_on_loopback_alone(served):
    with _listening(0) as listening:
        assert listening.getsockname()[0] == urlsplit(served.address).hostname == "127.0.0.1"


@pytest.mark.parametrize(
    "headers",
    [{"Host": "other.test"}, {"Origin": "http://other.test"}, {"Origin": "null"}, {"Sec-Fetch-Site": "cross-site"}],
)
def test_a_foreign_page_can_neither_read_nor_save(served, headers):
    before = served.job.read_bytes()
    assert ask(served, "/api/job", None, headers)[0] == 403
    assert ask(served, "/api/save", {"text": "", "stamp": stamp(served)}, headers)[0] == 403
    assert served.job.read_bytes() == before
    assert ask(served, "/api/job", None, {"Origin": served.address})[0] == 200


@pytest.mark.parametrize(("path", "size"), [("/api/view", 4 * LARGEST_FILE), ("/api/open", LARGEST_REQUEST)])
def test_a_request_that_is_too_large_is_refused_unread(served, path, size):
    assert ask(served, path, b"", {"Content-Length": str(size + 1)})[0] == 413


@pytest.mark.parametrize("body", [b"{", {"text": 5}, {"text": "#" * (LARGEST_FILE + 1)}], ids=["json", "type", "long"])
def test_a_malformed_request_is_refused(served, body):
    assert ask(served, "/api/edit", body)[0] == 400


def test_only_its_own_scripts_and_outputs_are_served(served):
    assert ask(served, "/static/..%2Fserver.py")[0] == 404
    assert ask(served, "/api/file/job.toml", {})[0] == 404
    assert ask(served, "/api/template/..%2Fjob")[0] == 422


def test_only_the_given_job_file_is_written(served):
    other = str(served.job.with_name("other.toml"))
    assert ask(served, "/api/file/drawing.svg", {"text": served.job.read_text(encoding="utf-8")})[0] == 200
    assert ask(served, "/api/save", {"text": "# new\n", "stamp": stamp(served), "name": other})[0] == 200
    assert list(served.job.parent.iterdir()) == [served.job]
    assert served.job.read_text() == "# new\n"


def test_saving_over_an_unseen_change_is_a_conflict(served):
    seen = stamp(served)
    served.job.write_text("# theirs\n")
    assert ask(served, "/api/save", {"text": "# mine\n", "stamp": seen})[0] == 409
    assert served.job.read_text() == "# theirs\n"


def test_without_a_job_file_nothing_is_written():
    with pytest.raises(InputError):
        JobOnDisk(None).write("")


def test_windows_line_ends_stay(tmp_path):
    file = tmp_path / "job.toml"
    file.write_bytes(b"# old\r\n")
    JobOnDisk(file).write("# new\n")
    assert file.read_bytes() == b"# new\r\n"
