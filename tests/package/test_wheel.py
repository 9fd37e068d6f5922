"""The Python package as users get it, in environments outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from test_package import BUILD, CLEAN, ROOT, run, snapshot

# Optimising would take minutes, and change nothing that is tested here.
UNOPTIMISED = os.environ | {"SKBUILD_CMAKE_BUILD_TYPE": "None"}


def environment(folder):
    """Without NumPy and pandas, which the README's example does not need."""
    run(sys.executable, "-m", "venv", folder)
    return folder / "bin"


def assert_solves_the_readmes_example(tools, folder):
    [example] = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.S)
    shutil.copytree(ROOT / "data", folder / "data", ignore=shutil.ignore_patterns("instances"))
    run(tools / "python", "-c", example, cwd=folder)
    assert "<svg" in (folder / "plan.html").read_text()
    plugin = ["--plugin", BUILD / "plugins/far_first.so", "--brancher", "far-first"]
    assert run(tools / "ruta", "solve", CLEAN, "--preset", "paper", *plugin).endswith("Cost 527\n")


def test_the_source_and_its_wheel_both_install_and_solve(tmp_path):
    repository = snapshot(tmp_path / "ruta")
    commit = run("git", "-C", repository, "rev-parse", "HEAD").strip()
    tools = environment(tmp_path / "first")
    source = f"git+{repository.as_uri()}@{commit}"
    cache = ["--cache-dir", tmp_path / "cache"]
    run(tools / "pip", "install", "--no-deps", *cache, source, env=UNOPTIMISED)
    shutil.rmtree(repository)
    assert_solves_the_readmes_example(tools, tmp_path / "first")

    [wheel] = (tmp_path / "cache").rglob("ruta-*.whl")  # pip keeps what it builds from a commit.
    tools = environment(tmp_path / "second")
    run(tools / "pip", "install", "--no-deps", wheel)
    assert_solves_the_readmes_example(tools, tmp_path / "second")
    [package] = tmp_path.glob("second/lib/*/site-packages/ruta")
    assert (package / "py.typed").exists()
    assert "BSD" in (package / "licences/leaflet.min.js.txt").read_text()
    for library in set((package / "lib").iterdir()) - {package / "lib/libruta-flatzinc.so"}:
        notice = package / "licences" / f"{library.name.removeprefix('ruta-')}.txt"
        assert "copyright" in notice.read_text().lower()
    for binary in [package / "bin/ruta", *package.glob("_core*.so")]:
        found = map(Path, re.findall(r"=> (\S+)", run("ldd", binary)))
        outside = {it.name.split(".")[0] for it in found if not it.is_relative_to(package)}
        assert outside <= {"libc", "libm", "libz", "libgcc_s", "libstdc++", "libpthread", "libdl"}


def test_missing_libraries_are_named_in_a_line_that_installs_them(tmp_path):
    nowhere = [f"-DCMAKE_FIND_ROOT_PATH={tmp_path}", "-DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY"]
    command = ["cmake", "-S", ROOT, "-B", tmp_path, "-G", "Ninja", *nowhere]
    errors = subprocess.run(command, capture_output=True, text=True).stderr
    [line] = re.findall(r"sudo apt install (.*)", errors)
    [packages] = re.findall(r"build_packages=\((.*?)\)", (ROOT / "dev").read_text(), re.S)
    programs = {"g++", "cmake", "ninja-build", "minizinc"}
    assert set(line.split()) == set(packages.split()) - programs
