"""Convert a binary file in a process of its own, whose crash or greed cannot harm this one."""

import os
import subprocess
import sys
from pathlib import Path

from csa_core.errors import InputError
from csa_core.reading.formats.converter import OUT_OF_MEMORY
from csa_core.reading.size_limits import MAX_BYTES, MAX_GROWTH, refuse_oversize
from csa_core.work.waiting import patiently

ALWAYS_ALLOWED_MEMORY = 500_000_000
_SECONDS, _SECONDS_PER_BYTE = 60, 1e-6
# Pools of threads and of memory would use up the allowance before the work starts.
_FRUGAL = {"OPENBLAS_NUM_THREADS": "1", "ARROW_DEFAULT_MEMORY_POOL": "system"}


def converted(data: bytes, kind: str) -> bytes:
    """What ``converter.py`` makes of a file of this kind: "MATLAB" or "Parquet"."""
    allowance = min(ALWAYS_ALLOWED_MEMORY + MAX_GROWTH * len(data), 3 * MAX_BYTES)
    script = Path(__file__).with_name("converter.py")
    with subprocess.Popen(
        [sys.executable, "-P", script, kind, str(allowance)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | _FRUGAL,
    ) as child:
        try:
            seconds = _SECONDS + _SECONDS_PER_BYTE * len(data)
            output = patiently(lambda: child.communicate(data)[0], seconds)
        except TimeoutError:
            raise InputError(
                f"The {kind} file took too long to open, so it may be damaged. Save it again."
            ) from None
        finally:
            child.kill()
    if child.returncode == OUT_OF_MEMORY:
        raise InputError(
            f"The {kind} file is damaged, or needs over {allowance / 1e6:,.0f} MB to open, which "
            "is the limit for its size. Save only the edges, or only a sparse matrix of them."
        )
    if child.returncode:
        raise InputError(
            f"The file is cut short or damaged, or is not a {kind} file. Download or save it again."
        )
    refuse_oversize(len(output))
    return output
