"""Name the files of other programs that are not read, and the export to use instead."""

import re
from collections.abc import Sequence
from pathlib import PurePosixPath

from csa_core.errors import InputError

_FILES = (
    (
        rb"RD[XAB][23]\n|[XB]\n\0\0\0[\2\3]\0|A\n[23]\n\d{6}\n\d{6}\n",
        "R data (RData or RDS)",
        'In R, save an igraph network with write_graph(g, "network.graphml", "graphml"), '
        "or a table or matrix with write.csv.",
    ),
    (
        rb"MATLAB 7\.\d MAT-file",
        "a MATLAB 7.3 file",
        "In MATLAB, save the matrix again with save('network.mat', 'A', '-v7').",
    ),
    (
        rb"# Created by Octave.*\n# name: ",
        "Octave's own text format",
        "In Octave, save the matrix again with save('-v7', 'network.mat', 'A').",
    ),
    (rb"\x89HDF\r\n", "an HDF5 file", "Save the matrix or the edges as .npy or CSV."),
    (
        rb"\x80[\2\3][c}\](]|\x80[\4\5]\x95",
        "a Python pickle",
        "Opening one can run any code. If you trust it, load it in Python and save it as GraphML, "
        ".npz or CSV.",
    ),
    (rb"ARROW1\0\0|FEA1\0", "an Arrow or Feather file", "Save the table as Parquet or CSV."),
    (
        rb"(?s)(<\?xml[^>]*>)?\s*<gephiFile\b",
        "a Gephi project",
        "In Gephi, choose File > Export > Graph file, and save it as GEXF or GraphML.",
    ),
)
_ARCHIVES = (
    (
        (r"cysession\.xml|cytables\.xml|.*\.cytable",),
        "a Cytoscape session (.cys)",
        "In Cytoscape, choose File > Export > Network to File, and save it as GraphML or XGMML.",
    ),
    ((r"Project_xml", r"Workspace_\d+_.*"), *_FILES[-1][1:]),
    (
        (r"stops\.txt", r"stop_times\.txt", r"trips\.txt"),
        "a GTFS timetable",
        "It lists trips, not links. Make a CSV with a row for each pair of stops that follow "
        "each other on a trip in stop_times.txt, and give stops.txt as the node table.",
    ),
)


def refuse_foreign_file(data: bytes) -> None:
    for start, what, remedy in _FILES:
        if re.match(start, data[:1000]):
            raise _unread(what, remedy)


def refuse_foreign_archive(paths: Sequence[PurePosixPath]) -> None:
    for patterns, what, remedy in _ARCHIVES:
        if all(any(re.fullmatch(pattern, path.name) for path in paths) for pattern in patterns):
            raise _unread(what, remedy)


def _unread(what: str, remedy: str) -> InputError:
    return InputError(f"The file is {what}, which is not read. {remedy}")
