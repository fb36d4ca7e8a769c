"""CMake with two MPIs installed. Debian has an HDF5 for each, and a StarPU for Open MPI alone."""

import re
import subprocess

import pytest

from support.driver import HANG_SECONDS, REPO

pytestmark = pytest.mark.full


def configure(folder, *options):
    """The HDF5 that it chose, and the libraries that it refused."""
    process = subprocess.run(
        ["cmake", "-S", REPO, "-B", folder, "-DLOBEFLOW_TESTS=OFF", *options],
        capture_output=True,
        text=True,
        timeout=HANG_SECONDS,
        check=False,
    )
    refused = re.findall(
        r"(\w+) \(\S+\) was built for another MPI", " ".join(process.stderr.split())
    )
    assert (process.returncode != 0) == bool(refused), process.stderr
    return re.search(r"-- HDF5: (.*)", process.stdout)[1], refused


@pytest.mark.parametrize("variable", ["MPI_C_COMPILER", "CMAKE_C_COMPILER"])
@pytest.mark.parametrize(("mpi", "wrong"), [("openmpi", []), ("mpich", ["StarPU"])])
def test_hdf5_follows_the_mpi(tmp_path, variable, mpi, wrong):
    hdf5, refused = configure(tmp_path / "my build", f"-D{variable}=mpicc.{mpi}")
    assert mpi in hdf5
    assert refused == wrong


def test_an_hdf5_of_another_mpi_is_refused(tmp_path):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "h5pcc").symlink_to("/usr/bin/h5pcc.mpich")
    hdf5, refused = configure(tmp_path / "build", f"-DHDF5_ROOT={tmp_path}")
    assert "mpich" in hdf5
    assert refused == ["HDF5"]
