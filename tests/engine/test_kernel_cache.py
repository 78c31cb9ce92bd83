"""Compiled code is reused while the kernels stay the same, and never after one has changed."""

import dis
import errno
import os
import runpy
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import numba
import numpy as np
import pytest

import csa_core
from csa_core.kernels import jit
from csa_core.kernels.jit import kernel_sources

PACKAGE = Path(csa_core.__file__).parent
KERNEL = "from csa_core.kernels.jit import kernel\n{}\n@kernel\ndef {}():\n    return {}\n"


@pytest.mark.slow
def test_a_caller_is_compiled_again_when_its_callee_changes(tmp_path):
    package = tmp_path / "csa_core"
    shutil.copytree(PACKAGE / "kernels", package / "kernels", ignore=lambda *_: ["__pycache__"])
    (package / "__init__.py").touch()
    (package / "caller.py").write_text(
        KERNEL.format("from .callee import inner", "outer", "inner()")
    )

    def value_and_cache_hits():
        script = "from csa_core.caller import outer as f; print(f(), len(f.stats.cache_hits))"
        variables = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
        command = [sys.executable, "-B", "-c", script]
        return subprocess.check_output(command, cwd=tmp_path, env=variables, text=True).split()

    (package / "callee.py").write_text(KERNEL.format("", "inner", 1))
    assert [value_and_cache_hits(), value_and_cache_hits()] == [["1", "0"], ["1", "1"]]
    (package / "callee.py").write_text(KERNEL.format("", "inner", 2))
    assert value_and_cache_hits() == ["2", "0"]
    assert len(list(package.rglob("caller.*.nbi"))) == 1


@pytest.fixture
def fresh_kernel(tmp_path, monkeypatch):
    """Makes the same kernel anew, as another process would, with its cache in ``tmp_path``."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    source = tmp_path / "double.py"
    source.write_text("def double(x):\n    return 2 * x\n")
    return lambda: jit.kernel(runpy.run_path(str(source), run_name="csa_core")["double"])


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data[: len(data) // 4] + bytes(64) + data[len(data) // 4 + 64 :],
    ],
    ids=["empty", "cut off", "a hole"],
)
def test_a_damaged_cache_file_is_a_miss_and_is_mended(fresh_kernel, tmp_path, suffix, damage):
    fresh_kernel()(1)
    [path] = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    for n_hits in (0, 1):
        double = fresh_kernel()
        assert (double(21), len(double.stats.cache_hits)) == (42, n_hits)


def test_code_for_another_signature_is_a_miss(fresh_kernel, tmp_path):
    double = fresh_kernel()
    double(1), double(1.0)
    for_ints, for_floats = sorted(tmp_path.rglob("*.nbc"))
    for_floats.write_bytes(for_ints.read_bytes())
    assert fresh_kernel()(0.25) == 0.5


@pytest.mark.parametrize("step", ["os.replace", "os.makedirs"])
@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EACCES, errno.EROFS])
def test_a_cache_that_cannot_be_written_is_done_without(fresh_kernel, monkeypatch, step, code):
    def refuse(*_, **__):
        raise OSError(code, os.strerror(code))

    double = fresh_kernel()
    monkeypatch.setattr(step, refuse)
    assert double(21) == 42


def test_a_kernel_compiles_once_numba_drops_its_private_options(fresh_kernel, monkeypatch):
    assert "_nrt" in jit._options()
    monkeypatch.setattr(jit, "_SHORTCUTS", {"_dropped": False})
    monkeypatch.setattr(jit, "_options", jit._options.__wrapped__)
    assert fresh_kernel()(np.arange(3)).tolist() == [0, 2, 4]


def test_the_digest_covers_every_constant_that_a_kernel_freezes():
    sources = kernel_sources()
    n_constants = 0
    for path in sources:
        name = ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
        module = import_module(name)
        for function in (one.py_func for one in vars(module).values() if hasattr(one, "py_func")):
            steps = dis.get_instructions(function)
            for constant in {step.argval for step in steps if step.opname == "LOAD_GLOBAL"}:
                if constant.isupper():
                    n_constants += 1
                    assert any(defines(source, constant) for source in sources), constant
    assert n_constants > 20


def defines(path, constant):
    lines = (line for line in path.read_text("utf-8").splitlines() if " = " in line)
    return any(constant in line.partition(" = ")[0].split(", ") for line in lines)
