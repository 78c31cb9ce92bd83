"""The saved analysis, a .csa file. docs/workspace.md specifies the format.

A file of any released version must open for ever. A sample of each version is tested, and a
change of a name or a meaning needs a new ``VERSION``.
"""

FORMAT = "csa-analysis"
VERSION = 3

MANIFEST = "manifest.json"
ANALYSIS = "analysis.json"
NODES = "nodes.jsonl"
EDGES = "edges.int32"
WEIGHTS = "weights.float64"
ARCS = "arcs.uint8"
ARC_WEIGHTS = "arc_weights.float64"
REMOVED = "removed.int32"

MAX_BYTES = {
    MANIFEST: 2**22,
    ANALYSIS: 2**26,
    NODES: 2**31,
    EDGES: 2**29,
    WEIGHTS: 2**29,
    ARCS: 2**26,
    ARC_WEIGHTS: 2**30,
    REMOVED: 2**30,
}
"""The most that each member may hold, unpacked."""
MAX_LINE_BYTES = 2**24
MOST_NETWORKS = MOST_RESULTS = 5000
TOLERANCE = 1e-9
"""How far a stated ALCC may be from the one that is computed on opening."""
POSITION, WEIGHT = "<i4", "<f8"
