"""ruta as other projects get it: installed, packaged, or fetched as source."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("RUTA_BINARY", ROOT / "build/ruta")).resolve().parent
PROGRAM = ROOT / "tests/package/program"
CLEAN = ROOT / "tests/cases/clean.vrp"


def run(*command, **settings):
    result = subprocess.run(command, capture_output=True, text=True, **settings)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def build_outside(project, folder, *definitions):
    source = shutil.copytree(project, folder / "source")
    run("cmake", "-S", source, "-B", folder / "build", "-G", "Ninja", *definitions)
    run("cmake", "--build", folder / "build", "--parallel", str(os.cpu_count()))
    return folder / "build"


def assert_plans_the_deliveries(build):
    *routes, cost = run(build / "deliveries", timeout=60).splitlines()
    assert sorted(sorted(route.split()) for route in routes) == [["bakery", "school"], ["clinic"]]
    assert cost == "cost 34"


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """An installation, moved after it was made so that no absolute path can go unnoticed."""
    folder = tmp_path_factory.mktemp("installed")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


def test_a_program_finds_the_package(prefix, tmp_path):
    assert_plans_the_deliveries(build_outside(PROGRAM, tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}"))


def snapshot(repository):
    """A repository of the working tree, so that uncommitted changes are tested too."""
    for folder in ["cmake", "data", "models", "src"]:
        shutil.copytree(
            ROOT / folder, repository / folder, ignore=shutil.ignore_patterns("instances")
        )
    for file in ["CMakeLists.txt", "pyproject.toml", "README.md", "LICENSE", ".gitignore"]:
        shutil.copy(ROOT / file, repository)
    git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    run(*git, "init", "--initial-branch=main")
    run(*git, "add", ".")
    run(*git, "commit", "--no-gpg-sign", "--message=Snapshot")
    return repository


def test_a_program_fetches_the_source(tmp_path):
    repository = snapshot(tmp_path / "ruta")
    unity = ["-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0"]
    build = build_outside(PROGRAM, tmp_path, f"-DRUTA_URL={repository.as_uri()}", *unity)
    assert_plans_the_deliveries(build)


def test_the_example_brancher_builds_against_the_package_and_runs(prefix, tmp_path):
    build = build_outside(ROOT / "tests/plugins/example", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
    ruta, plugin = prefix / "bin/ruta", ["--plugin", build / "far_first.so"]
    assert "far-first" in run(ruta, "list", *plugin)
    solution = run(ruta, "solve", CLEAN, "--preset", "paper", "--brancher", "far-first", *plugin)
    assert solution.endswith("Cost 527\n")


def test_the_installed_headers_are_the_documented_ones_and_need_no_others(prefix):
    headers = {str(file.relative_to(prefix / "include/ruta")) for file in prefix.rglob("*.hpp")}
    manual = (ROOT / "docs/library.md").read_text()
    assert headers == set(re.findall(r"`(\w+/\w+\.hpp)`", manual))
    includes = "".join(f"#include <ruta/{header}>\n" for header in headers)
    run("c++", "-std=c++20", "-M", "-I", prefix / "include", "-x", "c++", "-", input=includes)


def test_the_manual_shows_the_program_that_is_tested():
    assert (PROGRAM / "main.cpp").read_text() in (ROOT / "docs/library.md").read_text()


def test_the_manual_page_renders_without_warnings(prefix):
    page = prefix / "share/man/man1/ruta.1"
    text = run("sh", "-c", 'groff -man -ww -Tascii -P-cbou "$0" 2>&1', page)
    assert "warning:" not in text
    assert re.search(r"--time-limit SECONDS\s+Wall clock", text)
    assert re.search(r"--jobs N\s+Runs at once", text)


def test_the_debian_package_holds_a_working_program(tmp_path):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    [package] = tmp_path.glob("ruta_*.deb")
    assert "libgecode" in run("dpkg-deb", "--field", package, "Depends")
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    usr = tmp_path / "root/usr"
    assert run(usr / "bin/ruta", "solve", CLEAN, "--iterations", "2000").endswith("Cost 527\n")
    assert (usr / "share/man/man1/ruta.1").exists()
    assert list(usr.rglob("rutaConfig.cmake"))
