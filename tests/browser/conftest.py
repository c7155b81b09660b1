import pytest

from tests.serving import Visitor, chromium, serving


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The address of the atlas under two gunicorn workers, with only the shipped data."""
    with serving(data=tmp_path_factory.mktemp("no-data")) as (url, _):
        yield url


@pytest.fixture(scope="session")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def visit(browser):
    """Opens tabs on any address. The test fails on a console error or a request that leaves the machine."""
    visitors = []

    def open_tab(url, **options):
        visitors.append(Visitor(browser, url, **options))
        return visitors[-1]

    yield open_tab
    for visitor in visitors:
        visitor.context.close()
    assert [fault for visitor in visitors for fault in visitor.faults] == []


@pytest.fixture
def atlas(visit, server):
    return visit(server)
