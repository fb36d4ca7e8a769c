"""Fuzzes the parameter parsing, with libFuzzer and the sanitizers."""

import re

import pytest

from support.builds import succeed
from support.checks import show
from support.driver import CONFIGS, REPO

pytestmark = pytest.mark.full

RUNS = 10_000
PARSER = ("params/**/*.c", "core/*.c", "core/text/*.c", "core/nuclear/*.c")
VALUES = ("none", "auto", "yes", "1.0d-3", "5/3", "1e308", "2147483648", "~/", "“", "”", "−")
VALUES += (" Msun", "Rsun", " km", "6.674e-8")


def compile_fuzzer(path):
    sources = [file for pattern in PARSER for file in (REPO / "src").glob(pattern)]
    flags = ["-std=c11", "-D_GNU_SOURCE", "-O1", "-g", "-I", REPO / "src"]
    flags += ["-fsanitize=fuzzer,address,undefined", "-fno-sanitize-recover=all"]
    inih = succeed("pkg-config", "--cflags", "--libs", "inih").split()
    succeed("clang", *flags, REPO / "tests/fuzz/fuzz_params.c", *sources, *inih, "-lm", "-o", path)


def write_corpus(folder):
    folder.mkdir()
    for config in CONFIGS.glob("*.ini"):
        text = re.sub(r"(?m)^#.*\n", "", config.read_text())
        (folder / config.name).write_text(text + "\n--time.cfl=0.3")
    small = "[problem]\nname = file\nfile = 'a b.h5' ; c\n[output]\ndir = \"d\"\n"
    (folder / "small").write_text(small + "\n--output.dir=e f")
    (folder / "wide").write_text(small, encoding="utf-16")


def write_dictionary(path, keys):
    words = {*VALUES, *(f"\n--{section}.{name}=" for section, name in keys)}
    words |= {f"\n[{section}]\n{name}=" for section, name in keys}
    escaped = ("".join(f"\\x{byte:02x}" for byte in word.encode()) for word in sorted(words))
    path.write_text("".join(f'"{word}"\n' for word in escaped))


def test_no_input_breaks_the_parser(lobeflow, tmp_path):
    """A failing input is left in the test's folder, as crash-*."""
    compile_fuzzer(tmp_path / "fuzzer")
    write_corpus(tmp_path / "corpus")
    keys = re.findall(r"\b([a-z_]+)\.([A-Za-z_]+)\b", lobeflow.call("params").stdout)
    write_dictionary(tmp_path / "words", keys)

    options = [f"-runs={RUNS}", "-seed=1", "-max_len=6000", "-dict=words"]
    log = succeed(tmp_path / "fuzzer", *options, "corpus", cwd=tmp_path)
    assert f"Done {RUNS} runs" in log
    edges = [int(count) for count in re.findall(r"cov: (\d+)", log)]
    assert show("edges reached", edges[-1]) > show("by the first inputs", edges[0])
