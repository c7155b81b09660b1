"""Crashes, restarts, proxies, headers, logs and the switch for transfers."""

import http.client
import re
import shutil
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import psutil
import pytest
import requests

from copepod_atlas.model.readers.example_record import example_record
from copepod_atlas.model.service.settings import Settings
from tests.hosting.client import PATIENCE, answer, finished, refusal, saved, token, upload
from tests.serving import ask, running
from tests.support import ROOT


def test_a_killed_worker_and_a_restart_lose_no_link_and_no_upload(host, tmp_path):
    folders = {"uploads": tmp_path / "uploads", "cache": tmp_path / "cache", "workers": 1}
    with host(**folders) as (url, process):
        link = {
            "water": "record",
            "record": token(url, "harbour.csv", example_record()),
            "mortality.c0": "0.49",
        }
        before = answer(finished(url, "ports", link))
        assert "persist" in before

        (worker,) = psutil.Process(process.pid).children()
        half_sent = http.client.HTTPConnection(urlsplit(url).netloc, timeout=PATIENCE)
        headers = {"Content-Type": "multipart/form-data; boundary=x", "Content-Length": "90000000"}
        start = b'--x\r\nContent-Disposition: form-data; name="files"; filename="a.csv"\r\n\r\n'
        half_sent.request("POST", "/upload", start + bytes(30_000_000), headers)  # more than sockets buffer
        worker.send_signal(signal.SIGKILL)
        with pytest.raises(ConnectionError):
            half_sent.getresponse()
        assert answer(finished(url, "ports", link)) == before

    shutil.rmtree(folders["cache"])
    with host(**folders) as (url, _):
        assert answer(finished(url, "ports", link)) == before
    assert [path.name for path in folders["uploads"].iterdir()] == [link["record"]]


def test_under_a_prefix_everything_stays_under_it_and_the_log_holds_no_token(host, visit, tmp_path):
    with (
        (tmp_path / "log").open("w") as log,
        host(log, url_prefix="/tools/atlas/", proxies=1, log_level="info") as (url, _),
    ):
        secret, visitor, asked = token(url, "harbour.csv", example_record()), visit(url), []
        visitor.page.on("request", lambda request: asked.append(request.url))
        visitor.open("", {"record": secret}).press("Curves")
        assert visitor.page.url.startswith(f"{url}curves") and "11.4" in visitor.text()
        assert [
            address for address in asked if address.startswith("http") and not address.startswith(url)
        ] == []
        visitor.page.close()
        assert requests.get(url.removesuffix("tools/atlas/") + "curves").status_code == 404
        requests.get(
            f"{url}download/species.toml?record={secret}", headers={"Referer": f"{url}?record={secret}"}
        )
    written = (tmp_path / "log").read_text()
    assert '"GET /tools/atlas/download/species.toml" 200' in written and secret not in written


def test_the_switch_turns_off_uploads_and_dataset_downloads(host, tmp_path):
    with host(transfers="false", uploads=tmp_path / "uploads", data=tmp_path / "data") as (url, _):
        refused = upload(url, "harbour.csv", example_record())
        assert refused.status_code == 403 and "turned off" in refused.json()["error"]
        assert "data-upload" not in str(ask(url, "ports", {"water": "record"}))
        assert refusal(finished(url, "", {"sst": "oisst-1971-2000", "sst.download": "1"}))
        assert "can persist" in answer(ask(url))
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("path", ["", "healthz", "no-such-page", "assets/logo.svg", "download/nothing.csv"])
def test_every_response_has_the_security_headers(url, path):
    headers = requests.get(url + path).headers
    policy = dict(part.split(" ", 1) for part in headers["Content-Security-Policy"].split("; "))
    assert policy["default-src"] == policy["frame-ancestors"] == "'self'"
    assert re.fullmatch(r"'self'( 'sha256-[^']+')*", policy["script-src"])
    assert (headers["X-Content-Type-Options"], headers["Referrer-Policy"]) == ("nosniff", "no-referrer")


def test_waitress_serves_the_map_as_it_would_on_windows():
    script = """
import cli, flask
from copepod_atlas.app import server
from copepod_atlas.model.commands import serve
server.add_url_rule("/seen", "seen", lambda: flask.request.host_url)
serve._gunicorn = serve._waitress
cli.main()"""
    command = [sys.executable, "-c", script, "serve", "--no-precompute"]
    with running(command, {"proxies": 1}, cwd=ROOT) as (url, _):
        assert requests.get(url).headers["Server"] == "waitress"
        forwarded = {"X-Forwarded-Host": "atlas.example", "X-Forwarded-Proto": "https"}
        assert requests.get(f"{url}seen", headers=forwarded).text == "https://atlas.example/"
        assert "can persist" in answer(ask(url))


def test_precomputing_starts_beside_the_server_at_low_priority_and_stops_with_it():
    script = """
import cli
from copepod_atlas.model.commands import serve
serve._FIRST_PAGE_SECONDS = 0
cli.main()"""
    with running([sys.executable, "-c", script, "serve"], {"workers": 1}, cwd=ROOT) as (_, process):
        (beside,) = [
            child for child in psutil.Process(process.pid).children() if "precompute" in child.cmdline()
        ]
        assert beside.nice() == 19
    psutil.wait_procs([beside], timeout=1)
    assert not beside.is_running() or beside.status() == psutil.STATUS_ZOMBIE


def test_a_cache_that_cannot_be_written_costs_only_time(url, host, tmp_path):
    (tmp_path / "file").touch()
    with host(cache=tmp_path / "file" / "cache", workers=1) as (uncached, _):
        for page, query in [("", {"method": "paper"}), ("ports", {"method": "exact"})]:
            assert answer(finished(uncached, page, query)) == answer(finished(url, page, query))
        with ThreadPoolExecutor(2) as threads:  # the NetCDF library must never run in two threads
            for reply in threads.map(saved, [f"{uncached}download/export.nc?k={k}" for k in (1, 2)]):
                assert reply.content.startswith(b"\x89HDF")


def test_compose_allows_the_memory_that_its_jobs_and_workers_may_take():
    text, default = (ROOT / "compose.yaml").read_text(), Settings()
    workers, gigabytes = (int(re.search(rf'{name}: "?(\d+)', text)[1]) for name in ("WORKERS", "mem_limit"))
    assert "JOB" not in re.sub("#.*", "", text)
    assert gigabytes * 1_000 >= default.jobs * default.job_memory_mb + workers * 1_000
