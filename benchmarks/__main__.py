"""Run the named benchmarks, or all of them: ``python -m benchmarks [NAME]…``."""

import os
import platform
import sys
from importlib import import_module

NAMES = (
    "engine",
    "weighted",
    "edges",
    "scores",
    "spread",
    "scale",
    "quality",
    "remedies",
    "confidence",
    "reading",
    "drawing",
    "side_by_side",
    "dashboard",
    "crowd",
)

if unknown := set(sys.argv[1:]) - set(NAMES):
    sys.exit(f"No benchmark {', '.join(unknown)}. Choose from: {', '.join(NAMES)}.")
print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
for name in sys.argv[1:] or NAMES:
    print(f"\n## {name}\n", flush=True)
    import_module(f"benchmarks.{name}").run()
