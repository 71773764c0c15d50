import hashlib
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from workflow_driver import closed_address

from minregret import InputError
from minregret.study.design.grid import orlib_checksums
from minregret.study.design.sources import NOT_DOWNLOADED
from minregret.study.jobs import download

CONTENT = b"1 2\n3 4\n2 1 2\n"
BODIES = {
    "truncated": CONTENT[:5],
    "truncated without length": CONTENT[:5],
    "truncated chunks": b"5\r\n" + CONTENT[:5] + b"\r\n",
    "wrong": CONTENT[::-1],
    "wrong chunks": b"5\r\n" + CONTENT[:5] + b"\r\n0\r\n\r\n",
    "windows": CONTENT.replace(b"\n", b"\r\n"),
}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        answer = self.server.answers.pop(0)
        assert self.path == "/files/scp41.txt"
        if answer == "silent":
            self.server.closing.wait()
            return
        self.send_response(503 if answer == "busy" else 200)
        body = BODIES.get(answer, CONTENT)
        if answer.endswith("chunks"):
            self.send_header("Transfer-Encoding", "chunked")
        elif not answer.endswith("without length"):
            length = {"endless": 10**9, "truncated": len(CONTENT)}.get(answer, len(body))
            self.send_header("Content-Length", str(length))
        self.end_headers()
        with suppress(OSError):
            while answer == "endless" and not self.server.closing.wait(0.05):
                self.wfile.write(b"1")
            self.wfile.write(body)

    def log_message(self, *arguments):
        pass


@pytest.fixture(autouse=True)
def direct(monkeypatch):
    monkeypatch.setattr("minregret.study.design.download.PAUSE_SECONDS", 0)
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture
def server():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.closing = threading.Event()
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.closing.set()
        server.shutdown()


def task(server=None, answers=(), **changes):
    if server:
        server.answers = list(answers)
    return {
        "file": "scp41",
        "sha256": hashlib.sha256(CONTENT).hexdigest(),
        "folder": None,
        "url": f"http://127.0.0.1:{server.server_port}/files/" if server else closed_address(),
        "timeout": 30,
        "attempts": len(answers) or 1,
        "stand_in_allowed": False,
    } | changes


def test_it_tries_again_until_the_file_is_whole(server, tmp_path):
    download.run(task(server, ["busy", "truncated", "wrong", "whole"]), tmp_path / "out")
    assert (tmp_path / "out").read_bytes() == CONTENT
    assert server.answers == []


@pytest.mark.parametrize("answer", ["wrong", "wrong chunks"])
def test_a_wrong_file_is_never_written_and_gets_no_stand_in(server, tmp_path, answer):
    with pytest.raises(InputError, match=r"scp41.txt .*127.0.0.1.*wrong checksum.*orlib_dir"):
        download.run(task(server, [answer] * 2, stand_in_allowed=True), tmp_path / "out")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("answer", [name for name in BODIES if name.startswith("truncated")])
def test_a_download_that_is_cut_short_has_failed(server, tmp_path, answer):
    with pytest.raises(download.Unreachable, match="could not be downloaded") as caught:
        download.run(task(server, [answer]), tmp_path / "out")
    assert "checksum" not in str(caught.value)
    download.run(task(server, [answer], stand_in_allowed=True), tmp_path / "out")
    assert (tmp_path / "out").read_bytes() == NOT_DOWNLOADED


@pytest.mark.parametrize("original", [CONTENT, BODIES["windows"]])
@pytest.mark.parametrize("answer", ["whole", "whole without length", "windows"])
def test_a_download_may_have_other_line_ends(server, answer, original):
    checksum = hashlib.sha256(original).hexdigest()
    assert download.fetch(task(server, [answer], sha256=checksum)) == original


@pytest.mark.parametrize("answer", ["silent", "endless"])
def test_a_stalled_server_meets_the_time_out(server, answer):
    with pytest.raises(InputError, match="timed out"):
        download.fetch(task(server, [answer], timeout=0.2))


def test_a_file_out_of_reach_gets_a_stand_in_only_where_allowed(tmp_path, capsys):
    with pytest.raises(InputError, match="orlib_dir"):
        download.run(task(), tmp_path / "out")
    download.run(task(stand_in_allowed=True), tmp_path / "out")
    assert (tmp_path / "out").read_bytes() == NOT_DOWNLOADED
    assert "stand-in" in capsys.readouterr().out


def test_a_local_copy_is_checked_too(tmp_path):
    local = task(folder=str(tmp_path))
    with pytest.raises(InputError, match=r"scp41.txt: No such file.*orlib_dir"):
        download.fetch(local)
    (tmp_path / "scp41.txt").write_bytes(CONTENT[:-2])
    with pytest.raises(InputError, match="wrong checksum"):
        download.fetch(local)
    (tmp_path / "scp41.txt").write_bytes(CONTENT.replace(b"\n", b"\r\n"))
    assert download.fetch(local) == CONTENT


def test_the_committed_checksums_are_those_of_the_real_files(shared):
    assert len(orlib_checksums()) >= 25
    for name, checksum in orlib_checksums().items():
        content = download.fetch(task(file=name, sha256=checksum, folder=shared / "orlib"))
        assert content == (shared / "orlib" / f"{name}.txt").read_bytes()
