import httpx
import pytest

from tests.web.serving import BROWSER, PATIENCE, chromium, serving


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture(scope="session")
def client(server):
    with httpx.Client(base_url=server.address, timeout=PATIENCE, trust_env=False) as opened:
        yield opened


@pytest.fixture(scope="module")  # no longer, as Playwright occupies this thread's event loop
def browser():
    assert BROWSER, "there is no chromium on the path"
    with chromium() as opened:
        yield opened
