"""A clone, `cmake --install` and the .deb each work from any folder.

One portable build by clang, of the last commit, serves them all.
"""

import json
import os
import re
import shutil
import sys

import pytest

from support.builds import build, configure, succeed
from support.checks import assert_books_close
from support.driver import REPO, Driver

pytestmark = pytest.mark.full

PORTABLE = {"LOBEFLOW_NATIVE": "OFF", "LOBEFLOW_WERROR": "ON"}


def assert_works(executable, tools, configs, folder):
    folder.mkdir(exist_ok=True)
    environment = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "LOBEFLOW")}
    keys = {"tasks.trace": True, "time.max_steps": 5, "tasks.tile_z": 36}
    run = Driver(executable, folder).run(configs / "sod.ini", keys, ranks=2)
    assert_books_close(run)
    for tool in ("lobeflow-report", "lobeflow-trace"):
        before = set(folder.rglob("*.png"))
        succeed(tools / tool, run.folder.name, cwd=folder, env=environment)
        assert set(folder.rglob("*.png")) > before
    succeed(tools / "lobeflow-export", "--version", cwd=folder, env=environment)
    words = [configs / "sod.ini", "grid.nz=16,32", "time.max_steps=2", "--out", "study"]
    succeed(tools / "lobeflow-study", *words, cwd=folder, env=environment)
    assert json.loads((folder / "study/plan.json").read_text())["executable"] == str(executable)
    assert "Runs: 2 done" in (folder / "study/index.html").read_text()


def assert_prefix_works(prefix, folder):
    before = set(prefix.rglob("*"))
    configs = prefix / "share/lobeflow/configs"
    assert_works(prefix / "bin/lobeflow", prefix / "bin", configs, folder)
    shipped = succeed("git", "-C", REPO, "ls-tree", "--name-only", "HEAD:configs").split()
    assert {path.name for path in configs.iterdir()} == set(shipped)
    assert set(prefix.rglob("*")) == before


@pytest.fixture(scope="module")
def products(tmp_path_factory):
    """Tries the clone, then leaves only a moved installation and the package."""
    top = tmp_path_factory.mktemp("products")
    clone = top / "my clone"
    folder = clone / "build"
    succeed("git", "clone", REPO.as_uri(), clone)
    configure(clone, folder, CMAKE_C_COMPILER="clang", **PORTABLE)
    build(folder, "lobeflow")
    assert_works(folder / "lobeflow", clone / "scripts", clone / "configs", top / "elsewhere")

    succeed("cmake", "--install", folder, "--prefix", top / "first place")
    (top / "first place").rename(top / "my prefix")
    succeed("cpack", "-B", top, cwd=folder)
    shutil.rmtree(clone)
    shutil.rmtree(top / "_CPack_Packages")
    return top


@pytest.fixture(scope="module")
def package(products):
    (path,) = products.glob("lobeflow_*.deb")
    return path


@pytest.fixture(scope="module")
def unpacked(products, package):
    succeed("dpkg-deb", "--extract", package, products / "root")
    return products / "root/usr"


def test_the_installation_works(products, tmp_path):
    assert_prefix_works(products / "my prefix", tmp_path)


def test_the_package_works(unpacked, tmp_path):
    assert_prefix_works(unpacked, tmp_path)


def test_clangs_build_runs_a_radiating_binary(unpacked, tmp_path):
    lobeflow = Driver(unpacked / "bin/lobeflow", tmp_path)
    assert "clang" in lobeflow.call("info").stdout.lower()
    keys = {"grid.nr": 40, "grid.nphi": 64, "grid.nz": 13, "time.max_steps": 3}
    run = lobeflow.run(unpacked / "share/lobeflow/configs/q07a.ini", keys)
    assert run.summary["linear_iterations"] > 0
    assert_books_close(run)


def test_the_package_depends_on_what_it_uses(package, unpacked):
    depends = succeed("dpkg-deb", "--field", package, "Depends")
    names = set(re.findall(r"(?:^|[,|] )([^\s,]+)", depends))
    linked = re.findall(r"NEEDED +(\S+)", succeed("objdump", "-p", unpacked / "bin/lobeflow"))
    assert any("starpu" in library for library in linked)
    for library in linked:
        owners = re.findall(r"(?m)^([^:\s]+):", succeed("dpkg", "--search", f"*/{library}"))
        assert names & set(owners), library

    code = "".join(path.read_text() for path in unpacked.rglob("*.py"))
    modules = set(re.findall(r"(?m)^\s*(?:from|import) (\w+)(?=[\s.])", code))
    modules -= {*sys.stdlib_module_names, "lobeflow", "mpl_toolkits", "yt"}
    assert "python3-yt" in succeed("dpkg-deb", "--field", package, "Suggests")  # for one method
    assert {"openmpi-bin", *(f"python3-{module.lower()}" for module in modules)} <= names
    assert "Inst lobeflow" in succeed("apt-get", "install", "--simulate", "--reinstall", package)


@pytest.mark.skipif(os.uname().machine != "x86_64", reason="looks for x86 instructions")
def test_the_package_uses_avx2_and_nothing_newer(unpacked):
    executable = unpacked / "bin/lobeflow"
    code = succeed("objdump", "--disassemble", executable)
    assert re.search(r"vfmadd\d+pd .*%ymm", code)
    assert not re.search(r"%zmm|%k[0-7]|%[xy]mm(1[6-9]|[23]\d)", code)
    assert re.search("ISA needed:.*x86-64-v3", succeed("readelf", "--notes", executable))


def test_gcc_vectorises_every_loop_of_a_portable_build(tmp_path):
    configure(REPO, tmp_path, CMAKE_C_COMPILER="gcc", **PORTABLE)
    check = REPO / "tests/compiler/vectorisation.py"
    report = succeed(sys.executable, check, tmp_path / "compile_commands.json", REPO / "src")
    assert re.search(r"(\d+) of \1 simd loops", report)


def test_a_native_build_is_not_packaged(tmp_path):
    configure(REPO, tmp_path)
    with pytest.raises(AssertionError, match="-DLOBEFLOW_NATIVE=OFF"):
        succeed("cpack", cwd=tmp_path)
