import resource

import pytest

from tests import mirror
from tests.serving import SERVE, running

MEMORY_CAP = 1_200_000_000


@pytest.fixture(scope="session")
def host():
    """Starts the atlas with every process under a memory cap, and with only an empty mirror to download from."""

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))

    with mirror.serving({}) as address:

        def start(output=None, **settings):
            settings = {"workers": 2, "mirror": address, "job_memory_mb": 1_000, **settings}
            return running(SERVE, settings, preexec_fn=cap, stdout=output, stderr=output)

        yield start


@pytest.fixture(scope="module")
def url(host, tmp_path_factory):
    """One server for a file's tests. It must end without a traceback or a lost worker in its log."""
    folder = tmp_path_factory.mktemp("host")
    with (
        (folder / "log").open("w") as log,
        host(log, upload_mb=5, cache=folder, uploads_per_minute=999) as (url, _),
    ):
        yield url
        written = (folder / "log").read_text()
    assert not any(word in written for word in ("Traceback", "[ERROR]", "[CRITICAL]")), written
