import os
from pathlib import Path

import pytest
from hypothesis import settings

from tests.serving import Visitor, chromium
from tests.support import SHARED

settings.register_profile("atlas", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("atlas")


@pytest.fixture(scope="session", autouse=True)
def _own_folders(tmp_path_factory):
    """Keep every test away from the user's own datasets, cache and uploads."""
    for name in [name for name in os.environ if name.startswith("COPEPOD_ATLAS_")]:
        del os.environ[name]
    for name in ("DATA", "CACHE", "UPLOADS"):
        os.environ[f"COPEPOD_ATLAS_{name}"] = str(tmp_path_factory.mktemp(name.lower()))


@pytest.fixture(scope="session")
def shared() -> Path:
    """The folder of third-party test files beside the checkout."""
    if not (SHARED / "data").is_dir():
        pytest.skip("the third-party test data in ../shared is absent")
    return SHARED


@pytest.fixture
def downloaded(shared, monkeypatch):
    """Run with OISST, ERSST and the warming pattern installed."""
    monkeypatch.setenv("COPEPOD_ATLAS_DATA", str(shared / "data"))


@pytest.fixture(scope="session")
def browser():
    with chromium() as running:
        context = running.new_context(permissions=["clipboard-read", "clipboard-write"])
        context.new_page()  # keeps the window open, since a new one costs a second
        yield context


@pytest.fixture
def visit(browser):
    """Opens tabs on any address. The test fails on a console error or a request that leaves the machine."""
    visitors = []

    def open_tab(url, **options):
        visitors.append(Visitor(browser, url, **options))
        return visitors[-1]

    yield open_tab
    for visitor in visitors:
        visitor.page.close()
    assert [fault for visitor in visitors for fault in visitor.faults] == []


def pytest_make_parametrize_id(val, argname):
    """Packed bytes may hold the time, and every worker must collect the same names."""
    return argname if isinstance(val, bytes) else None
