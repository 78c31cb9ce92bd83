"""Compiled code is reused while the kernels stay the same, and never after one has changed."""

import dis
import os
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import csa_core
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
