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


@pytest.fixture
def lobeflow(executable, tmp_path):
    return Driver(executable, tmp_path)


@pytest.fixture(scope="module")
def module_lobeflow(executable, tmp_path_factory):
    """For a run that several tests of one file look at."""
    return Driver(executable, tmp_path_factory.mktemp("shared"))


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
