"""The download script, against a server on loopback."""

import csv
import hashlib
import http.server
import io
import os
import shutil
import subprocess
import sys
import threading
import zipfile
from pathlib import Path

import pytest

DATA = Path(__file__).resolve().parents[2] / "data"
FILES = {"a.vrp": b"first\n", "b.vrp": b"second\n"}


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        content = self.server.files.get(self.path[1:])
        self.send_response(404 if content is None else 200)
        self.end_headers()
        self.wfile.write(content or b"")


@pytest.fixture
def server():
    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.requests = dict(FILES), []
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def download(server, tmp_path):
    def run(name="small", folder="small", archive=""):
        rows = [
            f"{folder},{file},{hashlib.sha256(content).hexdigest()},"
            f"http://127.0.0.1:{server.server_port}/{archive}{file}\n"
            for file, content in FILES.items()
        ]
        (tmp_path / "list.csv").write_text("set,file,sha256,source\n" + "".join(rows))
        command = [
            sys.executable,
            DATA / "download.py",
            name,
            "--catalogue=list.csv",
            "--into=sets",
        ]
        direct = os.environ | {"no_proxy": "127.0.0.1"}
        return subprocess.run(command, cwd=tmp_path, env=direct, capture_output=True, text=True)

    return run


def fetched(tmp_path):
    return {path.name: path.read_bytes() for path in tmp_path.glob("sets/small/*")}


def test_it_fetches_a_set_once(download, server, tmp_path):
    assert download().returncode == 0
    assert "2 already present" in download().stdout
    assert fetched(tmp_path) == FILES
    assert server.requests == ["/a.vrp", "/b.vrp"]


@pytest.mark.parametrize(("content", "cause"), [(b"altered", "SHA-256"), (None, "404")])
def test_a_bad_file_is_not_kept_and_the_rest_go_on(download, server, tmp_path, content, cause):
    server.files["a.vrp"] = content
    result = download()
    assert result.returncode == 1
    assert cause in result.stderr
    assert list(fetched(tmp_path)) == ["b.vrp"]


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            archive.writestr(f"folder/{name}", data)
    return content.getvalue()


@pytest.mark.skipif(not shutil.which("bsdtar"), reason="bsdtar is not installed")
def test_files_are_taken_out_of_nested_archives(download, server, tmp_path):
    server.files = {"all.zip": zipped({"set.zip": zipped(FILES)})}
    assert "could not be taken out" in download(archive="all.zip#other.zip#").stderr
    assert download(archive="all.zip#set.zip#").returncode == 0
    assert fetched(tmp_path) == FILES
    assert server.requests == ["/all.zip"] * 2


def test_a_users_edit_is_not_overwritten(download, tmp_path):
    download()
    (tmp_path / "sets/small/a.vrp").write_text("edited")
    assert "differs from the catalogue's" in download().stderr
    assert fetched(tmp_path)["a.vrp"] == b"edited"


def test_unknown_sets_and_stray_paths_are_refused(download, server):
    assert "there are small" in download("large").stderr
    assert "outside" in download("all", folder="..").stderr
    assert server.requests == []


def test_the_catalogue_describes_the_public_files(public_instances):
    rows = list(csv.DictReader((DATA / "catalogue.csv").read_text("utf-8").splitlines()))
    assert sum(row["set"] == "paper" for row in rows) == 97
    for row in rows:
        content = (public_instances / row["set"] / row["file"]).read_bytes()
        assert hashlib.sha256(content).hexdigest() == row["sha256"]
