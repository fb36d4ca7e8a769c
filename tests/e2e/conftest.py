"""Fixtures for the end-to-end tests, which drive the executable that LOBEFLOW names."""

import os
import shutil
from pathlib import Path

import pytest

pytest.register_assert_rewrite("support")

from support.driver import REPO, Driver  # noqa: E402


@pytest.fixture(scope="session")
def executable():
    path = Path(os.environ.get("LOBEFLOW", REPO / "build" / "lobeflow")).resolve()
    if not path.is_file():
        pytest.fail(f"{path} does not exist: build it, or set LOBEFLOW", pytrace=False)
    return path


def pytest_generate_tests(metafunc):
    """Runs the tests marked each_scheme with both. `slow` leaves one to scripts/test --full."""
    marker = metafunc.definition.get_closest_marker("each_scheme")
    if marker and "scheme" in metafunc.fixturenames:
        schemes = [
            pytest.param(name, marks=[pytest.mark.full] * (name == marker.kwargs.get("slow")))
            for name in ("central", "balanced")
        ]
        metafunc.parametrize("scheme", schemes, indirect=True, scope="module")


@pytest.fixture(scope="module")
def scheme(request):
    """None leaves gas.scheme to the config."""
    return getattr(request, "param", None)


@pytest.fixture
def lobeflow(executable, tmp_path, scheme):
    return Driver(executable, tmp_path, scheme)


@pytest.fixture(scope="module")
def module_lobeflow(executable, tmp_path_factory, scheme):
    """For a run that several tests of one file look at."""
    return Driver(executable, tmp_path_factory.mktemp("shared"), scheme)


@pytest.fixture
def large_lobeflow(lobeflow):
    """For runs whose snapshots are too large to leave behind."""
    yield lobeflow
    shutil.rmtree(lobeflow.folder)


@pytest.fixture
def reference_dir():
    if not os.environ.get("LOBEFLOW_REFERENCE_DIR"):
        pytest.skip("LOBEFLOW_REFERENCE_DIR is not set")
    return Path(os.environ["LOBEFLOW_REFERENCE_DIR"])


@pytest.fixture
def browser():
    webdriver = pytest.importorskip("selenium.webdriver")
    driver = shutil.which("chromedriver") or pytest.skip("chromedriver is not installed")
    options = webdriver.ChromeOptions()
    # Chromium's sandbox refuses to start as root, as in a container.
    for argument in ("--headless", "--no-sandbox", "--disable-dev-shm-usage"):
        options.add_argument(argument)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    service = webdriver.chrome.service.Service(driver)
    with webdriver.Chrome(service=service, options=options) as browser:
        yield browser
