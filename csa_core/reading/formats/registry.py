"""The list of file formats. An entry here appears in the dashboard, command line and API.

The entry ``name`` stands for the module ``csa_core.reading.formats.name``, which defines
``read(document) -> Draft``. Modules load on first use, so listing formats costs nothing.
"""

from __future__ import annotations

import io
import re
import zipfile
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from csa_core.errors import InputError
from csa_core.reading.formats.lookalikes import refuse_lookalike

if TYPE_CHECKING:
    from csa_core.reading.document import Document
    from csa_core.reading.draft import Draft


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    suffixes: str
    signature: str = ""
    """A pattern for the start of the text, after comments, in any letter case."""
    magic: tuple[bytes, ...] = ()
    """How a file of a binary format starts."""
    resembles_table: bool = False
    """Whether its files can look like plain tables. If so, the suffix alone selects it."""
    shares_suffix: bool = False
    """Whether plain tables go by its suffixes too. If so, only the content selects it."""

    @property
    def module(self) -> ModuleType:
        return import_module(f"csa_core.reading.formats.{self.name}")

    def read(self, document: Document) -> Draft:
        return self.module.read(document)


_XML_ROOT = r"(?=<)(?s:.*?)<(\w+:)?{}[\s>]"
_SIF = r"([^\t\n,;]+[\t ]p[pdr][\t ].+\n){2}|participant_a\tinteraction_type\t"
_DIMACS = r"(c.*\s+)*+p[ \t]+(edges?|col|clq|sp|max|min|asn|tw|td|ds|cep|cnf)[ \t]+\d+[ \t]+\d+"
_PAPERS = r"(.*\n){0,5}(ty  - \w+ *\n|pmid- \d|@\w+ ?\{[^\s,]*,\s*\w+\s*=)"
_ENTRIES = (
    Format("table", "Text table", ".csv .tsv .tab .txt .edges .edgelist .el .ncol .adjlist .adj"),
    Format("excel", "Workbook", ".xlsx .xlsm .xls .ods", magic=(b"PK\3\4", b"\xd0\xcf\x11\xe0")),
    Format("graphml", "GraphML", ".graphml .graphmlz .xml", _XML_ROOT.format("graphml")),
    Format("gexf", "GEXF", ".gexf", _XML_ROOT.format("gexf")),
    Format("gml", "GML", ".gml", r"(\w+[ \t]+(\"[^\"]*\"|[\w.]+)\s+){0,5}graph\s*\[|creator +\""),
    Format("pajek", "Pajek", ".net .paj", r"(\*.*\s+){0,9}\*\s?(vertices|network|arcs|edges)\b"),
    Format("matrix_market", "Matrix Market", ".mtx .mm", r"%+ ?matrixmarket", resembles_table=True),
    Format("ucinet", "UCINET DL", ".dl", r"dl[\s,:]+(n[rcm]?\s*=|n\s+\d+(?s:.*)\bdata\b|format\b)"),
    Format("dot", "DOT", ".dot .gv", r"(strict\s+)?(di)?graph\b\s*(\"[^\"]*\"|[^\s{\[,;]*)\s*\{"),
    Format("json_graph", "JSON", ".json .cyjs .jsonl .cx .cx2", r"\{\s*([\"'}]|\d+:)|\[\s*[\[{\]]"),
    Format("sif", "SIF", ".sif", _SIF, resembles_table=True),
    Format("gdf", "GDF", ".gdf", r"(.*\n){0,5}(.{0,99}[,;\t])?\"?(node|edge)def ?>"),
    Format("xgmml", "XGMML", ".xgmml", r"(<[?!][^>]*>\s*)*+<graph[\s>]|<(?s:.*?)/XGMML\b"),
    Format("dimacs", "DIMACS", ".dimacs .col .clq .gr .max", _DIMACS, shares_suffix=True),
    Format("tntp", "TNTP", ".tntp", r"<number of (zones|nodes|links)>"),
    Format("web_of_science", "Web of Science", ".ciw .isi", r"fn .*\s+vr 1\.|pt \w *\nau .*,"),
    Format("bibliography", "Bibliography", ".ris .bib .nbib", _PAPERS),
    Format("metis", "METIS", ".graph .metis", shares_suffix=True),
    Format("numpy_arrays", "NumPy", ".npy .npz", magic=(b"\x93NUMPY",)),
    Format("matlab", "MATLAB", ".mat", magic=(b"MATLAB 5.0 MAT-file",)),
    Format("parquet", "Parquet", ".parquet .pq", magic=(b"PAR1\x15",)),
)

FORMATS = {entry.name: entry for entry in _ENTRIES}
SUFFIXES = {suffix: entry for entry in _ENTRIES for suffix in entry.suffixes.split()}

_COMMENTS = re.compile(r"(\s+|(#|//|```|%(?!%? ?matrixmarket)).*|/\*(?s:.*?)\*/)*+", re.I)
_TABLE_LINES = re.compile(r"([^\s<{\[][^\n,;\t]*+[,;\t].*+\n+|\S+ \S+( [\d.]+)? *\n+){3}")


def is_npz(data: bytes) -> bool:
    """Whether this is a zip archive of NumPy arrays and nothing else."""
    names = zipfile.ZipFile(io.BytesIO(data)).namelist() if data.startswith(b"PK\3\4") else []
    return bool(names) and all(name.endswith(".npy") for name in names)


def find_format(document: Document) -> Format:
    """The format that the user chose, or that the content shows, or that the name suggests."""
    entry, options, metis = _named_format(document), document.options, FORMATS["metis"]
    # METIS has no mark of its own: only its numbers tell it from any other table.
    is_open = options.header is None and not options.columns and options.layout in (None, "lists")
    is_metis = entry.name == "table" and is_open and metis.module.recognises(document)
    return metis if is_metis else entry


def _named_format(document: Document) -> Format:
    if (chosen := document.options.format) is not None:
        entry = FORMATS.get(chosen.lower()) or SUFFIXES.get("." + chosen.lower())
        if entry is None:
            raise InputError(f"There is no format {chosen!r}. Choose from: {', '.join(FORMATS)}.")
        return entry
    if is_npz(document.data):
        return FORMATS["numpy_arrays"]
    for entry in _ENTRIES:
        if document.data.startswith(entry.magic):
            return entry
    if document.suffix == ".mat" and b"\0" in document.data[:4]:
        return FORMATS["matlab"]  # version 4 has no mark
    start = _COMMENTS.sub("", document.head, count=1) + "\n"
    for entry in _ENTRIES:
        if entry.signature and re.match(entry.signature, start, re.I):
            return entry
    if re.match(r"<(\?xml|!doctype|html|(head|meta|body|table|div)[\s>])", start, re.I):
        raise InputError(
            "The file is a web page, or XML that is not GraphML, GEXF or XGMML. "
            "Download the data file itself, or export the network as GraphML, GEXF or CSV."
        )
    if not document.options.columns:  # which only a table has
        refuse_lookalike(document.head, document.suffix)
    named = SUFFIXES.get(document.suffix, FORMATS["table"])
    if named.shares_suffix or named.magic:
        return FORMATS["table"]
    return named if named.resembles_table or not _TABLE_LINES.match(start) else FORMATS["table"]
