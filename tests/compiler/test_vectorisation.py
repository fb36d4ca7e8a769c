"""The vectorisation check tells vectorised loops from scalar ones."""

import json
import shutil

import pytest
from vectorisation import SKIPPED, check

pytestmark = pytest.mark.skipif(not shutil.which("gcc"), reason="needs gcc")

HELPERS = """
double opaque(double);
static inline void twice(double *a, int k) { a[k] *= 2; }
"""
KERNEL = """#include "helpers.h"
static inline double kernel(double *a, int n, int variant) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int k = 0; k < n; k++) {
        BODY
    }
    return sum;
}
double first(double *a, int n) { return kernel(a, n, 0); }
double second(double *a, int n) { return kernel(a, n, 1); }
"""


def check_kernel(folder, body, level="-O3", kernel=KERNEL, helpers=HELPERS):
    (folder / "helpers.h").write_text(helpers)
    source = folder / "kernel.c"
    source.write_text(kernel.replace("BODY", body))
    command = f"gcc {level} -fopenmp-simd -o kernel.o -c kernel.c"
    database = folder / "compile_commands.json"
    entry = {"directory": str(folder), "file": str(source), "command": command}
    database.write_text(json.dumps([entry]))
    return check(database, folder)


@pytest.mark.parametrize("body", ["sum += a[k];", "twice(a, k);", "a[k] = 0;"])
def test_a_vectorised_loop_passes(tmp_path, body):
    assert check_kernel(tmp_path, body) == 0


@pytest.mark.parametrize("body", ["sum += opaque(a[k]);", "sum += variant ? opaque(a[k]) : a[k];"])
def test_a_loop_that_is_scalar_anywhere_fails(tmp_path, capsys, body):
    assert check_kernel(tmp_path, body) == 1
    assert "kernel.c:5: not vectorised" in capsys.readouterr().out


@pytest.mark.parametrize(("body", "status"), [("sum += a[k];", 0), ("sum += opaque(a[k]);", 1)])
def test_a_loop_is_followed_through_the_functions_of_a_header(tmp_path, body, status):
    loop = KERNEL[KERNEL.index("static") : KERNEL.index("double first")].replace("BODY", body)
    helpers = HELPERS + loop + "static inline double outer(double *a, int n) {\n"
    helpers += "    return kernel(a, n, 0);\n}\n"
    user = '#include "helpers.h"\ndouble use(double *a, int n) { return outer(a, n); }\n'
    assert check_kernel(tmp_path, "", kernel=user, helpers=helpers) == status


def test_finding_no_loop_fails(tmp_path):
    assert check_kernel(tmp_path, "", kernel="int nothing;") == 1


def test_a_debug_build_is_skipped(tmp_path):
    assert check_kernel(tmp_path, "sum += a[k];", level="-O0") == SKIPPED
