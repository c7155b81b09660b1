import pytest

from tests.serving import serving


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The address of the atlas under two gunicorn workers, with only the shipped data."""
    with serving(data=tmp_path_factory.mktemp("no-data")) as (url, _):
        yield url


@pytest.fixture
def atlas(visit, server):
    return visit(server)
