"""Random matrices, written as pandas, NumPy, R and spreadsheets write them."""

import csv
import io
import random
from typing import NamedTuple

import numpy as np
import pandas as pd

DIAGONALS = ("zeros", "ones", "counts", "NaN", "NA", "-", "", "Inf")
_VALUES = {
    "marks": lambda chance: 1,
    "counts": lambda chance: chance.randint(1, 7),
    "large counts": lambda chance: chance.randint(1, 900),
    "fractions": lambda chance: chance.randint(1, 999) / 1000,
}
_LABELS = {
    "names": lambda n, chance: [f"{a}{b}" for b in ("na", "lo", "ri", "su") for a in "BDKLMNPRST"][
        :n
    ],
    "from 0": lambda n, chance: list(range(n)),
    "from 1": lambda n, chance: list(range(1, n + 1)),
    "ids": lambda n, chance: chance.sample(range(1000, 9999), n),
    "ids with gaps": lambda n, chance: sorted(chance.sample(range(1, 2 * n), n)),
}
_BARE = {"header": False, "index": False}


def _as_r(frame, separator, *, corner, prefix=""):
    top = ['""'] * corner + [f'"{prefix}{label}"' for label in frame.columns]
    rows = [[f'"{label}"', *row] for label, row in zip(frame.index, frame.to_numpy(), strict=True)]
    return "".join(separator.join(row) + "\n" for row in (top, *rows))


def _as_numpy(frame, **options):
    np.savetxt(stream := io.StringIO(), frame.apply(pd.to_numeric, errors="coerce"), **options)
    return stream.getvalue()


def _as_floats(frame):
    return frame.map(lambda cell: f"{cell}.0" if cell.isdecimal() else cell)


WRITERS = {
    "pandas": lambda m: m.to_csv(),
    "pandas, floats": lambda m: _as_floats(m).to_csv(),
    "pandas, a named corner": lambda m: m.to_csv(index_label="id"),
    "pandas, column labels": lambda m: m.to_csv(index=False),
    "pandas, row labels": lambda m: m.to_csv(header=False),
    "pandas, no labels": lambda m: m.to_csv(**_BARE),
    "pandas, floats, no labels": lambda m: _as_floats(m).to_csv(**_BARE),
    "NumPy, no labels": _as_numpy,
    "NumPy, short, no labels": lambda m: _as_numpy(m, fmt="%g"),
    "R csv": lambda m: _as_r(m, ",", corner=True),
    "R table": lambda m: _as_r(m.replace("", "NA"), " ", corner=False),
    "R table, unquoted": lambda m: m.to_csv(sep="\t", index_label=False, quoting=csv.QUOTE_NONE),
    "R frame": lambda m: _as_r(m, ",", corner=True, prefix="X" * (m.index.dtype.kind == "i")),
    "spreadsheet": lambda m: m.map(lambda cell: cell.replace(".", ",")).to_csv(sep=";"),
    "spreadsheet, blanks for 0": lambda m: m.replace("0", "").to_csv(sep="\t"),
    "spreadsheet, no labels": lambda m: m.to_csv(sep="\t", **_BARE),
}


class Written(NamedTuple):
    text: str
    nodes: list[str]
    edges: list[tuple[str, str]]
    recipe: tuple


def written_matrix(writer, diagonal, seed):
    chance = random.Random(f"{writer} {diagonal} {seed}")
    size, density = chance.choice((4, 5, 6, 8, 12, 20, 34)), chance.choice((0.2, 0.4, 0.7, 1))
    values, labels = chance.choice([*_VALUES]), chance.choice([*_LABELS])
    is_directed = chance.random() < 0.25
    cells = np.zeros((size, size), object)
    for i, j in zip(*np.triu_indices(size, 1), strict=True):
        if j == i + 1 or chance.random() < density:
            cells[i, j] = cells[j, i] = _VALUES[values](chance)
            if is_directed:
                cells[chance.choice(((i, j), (j, i)))] = chance.choice((0, _VALUES[values](chance)))
    linked = np.argwhere(cells != 0)
    on_diagonal = {"zeros": 0, "ones": 1, "counts": np.count_nonzero(cells, axis=1) + 1}
    np.fill_diagonal(cells, on_diagonal.get(diagonal, diagonal))
    names = _LABELS[labels](size, chance)
    text = WRITERS[writer](pd.DataFrame(cells, names, names).map(str))
    nodes = [str(name) for name in (range(1, size + 1) if "no labels" in writer else names)]
    edges = [(nodes[i], nodes[j]) for i, j in linked]
    return Written(text, nodes, edges, (size, density, values, labels, is_directed))
