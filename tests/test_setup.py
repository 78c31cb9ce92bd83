"""The lock file fits the requirements, and `make` copes with a bad Python or a bad .venv."""

import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
needs_make = pytest.mark.skipif(not shutil.which("make"), reason="make is not on the PATH")

# A Python of the given version. It runs `-c` code for real, and only pretends to install.
STAND_IN = """#!/bin/sh
case "$1 $2" in
  "-V "*) echo Python 3.{minor} ;;
  "-c "*) exec "{real}" -S -c "import sys; sys.version_info = (3, {minor}, 0); $2" ;;
  "-m venv")
    [ "$3" = --clear ] && rm -rf .venv
    mkdir -p .venv/bin && cp "$0" .venv/bin/python && touch .venv/pip
    printf '#!/bin/sh\\necho serving on 3.{minor}' > .venv/bin/csa.new ;;
  "-m pip")
    [ -e .venv/pip ] || exit 1
    [ "$3" != install ] || install .venv/bin/csa.new .venv/bin/csa ;;
esac
"""


def listed(name):
    lines = (ROOT / name).read_text("utf-8").splitlines()
    return [Requirement(line) for line in lines if line and not line.startswith("#")]


@pytest.mark.parametrize(
    ("system", "machine"),
    [("linux", "x86_64"), ("darwin", "x86_64"), ("darwin", "arm64"), ("win32", "AMD64")],
)
def test_the_lock_satisfies_the_requirements_and_the_dev_extra(system, machine):
    def applies(one):
        platform = {"sys_platform": system, "platform_machine": machine}
        return not one.marker or one.marker.evaluate(platform)

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    dev = map(Requirement, project["optional-dependencies"]["dev"])
    locked = {
        canonicalize_name(one.name): str(one.specifier).removeprefix("==")
        for one in filter(applies, listed("requirements.lock"))
    }
    unmet = [
        str(one)
        for one in filter(applies, [*listed("requirements.txt"), *dev])
        if not (version := locked.get(canonicalize_name(one.name))) or version not in one.specifier
    ]
    assert unmet == [], "run `make lock`"


def test_the_lock_holds_exact_versions_and_no_address():
    assert "/" not in (ROOT / "requirements.lock").read_text("utf-8")
    assert {part.operator for one in listed("requirements.lock") for part in one.specifier} == {
        "=="
    }


@pytest.fixture
def clone(tmp_path):
    for name in ("Makefile", "pyproject.toml", "requirements.txt"):
        shutil.copy(ROOT / name, tmp_path)
    for minor in (9, 11, 12):
        python = tmp_path / f"python3.{minor}"
        python.write_text(STAND_IN.format(real=sys.executable, minor=minor))
        python.chmod(0o755)
    return tmp_path


def make_run(clone, python):
    command = ["make", "run", f"PYTHON=./{python}"]
    only_path = {"PATH": os.environ["PATH"]}  # and not the flags of a `make` that runs the tests
    return subprocess.run(command, cwd=clone, env=only_path, capture_output=True, text=True)


@needs_make
@pytest.mark.parametrize(("python", "found"), [("python3.9", "Python 3.9"), ("none", "./none")])
def test_an_old_or_missing_python_is_refused_before_anything_is_made(clone, python, found):
    done = make_run(clone, python)
    assert done.returncode != 0
    for words in ("3.11 or later is needed", found, "make run PYTHON="):
        assert words in done.stderr
    assert not (clone / ".venv").exists()


@needs_make
def test_a_sound_venv_is_reused_whatever_the_default_python(clone):
    assert "serving on 3.11" in make_run(clone, "python3.11").stdout
    again = make_run(clone, "python3.9").stdout
    assert "serving on 3.11" in again
    assert "install" not in again


@needs_make
@pytest.mark.parametrize(
    "damage", ["cp python3.9 .venv/bin/python", "rm .venv/pip", "ln -sf gone .venv/bin/python"]
)
def test_a_venv_that_is_too_old_half_made_or_orphaned_is_made_afresh(clone, damage):
    make_run(clone, "python3.11")
    subprocess.run(damage.split(), cwd=clone, check=True)
    assert "serving on 3.12" in make_run(clone, "python3.12").stdout
