"""The script that turns MATLAB into .npz and Parquet into CSV, from standard input to output.

The libraries trust the sizes in a file, and can crash on a damaged one, so ``isolation.py`` runs
this as a process of its own. It imports nothing of the package, so that it starts quickly.
"""

import io
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any

OUT_OF_MEMORY = 3
_MOST_LEVELS = 4
_MOST_ELEMENTS = 1000


def matlab_to_npz(data: bytes, output: IO[bytes], allowance: int) -> None:
    import numpy as np
    import scipy.io

    _limit_memory(allowance)
    variables = scipy.io.loadmat(io.BytesIO(data))
    arrays: dict[str, Any] = {}
    for name, value in variables.items():
        if not name.startswith("__"):
            arrays.update(_plain_arrays(name, value))
    # With its suffix, no variable's name can be taken for an argument of savez.
    np.savez(packed := io.BytesIO(), **{f"{name}.npy": array for name, array in arrays.items()})
    output.write(packed.getbuffer())


def _plain_arrays(name: str, value: Any, depth: int = 0) -> Iterator[tuple[str, Any]]:
    """The arrays of numbers or text in a variable, under the names that MATLAB reaches them by."""
    import numpy as np

    if hasattr(value, "tocoo"):
        parts = ("data", "indices", "indptr") if value.format == "csc" else ("data", "row", "col")
        for part in (*parts, "shape", "format"):
            yield f"{name}.{part}", np.asarray(getattr(value, part))
    elif depth > _MOST_LEVELS or type(value) is not np.ndarray:
        return  # such as a function or an object
    elif value.dtype.names:
        for index, record in enumerate(value.ravel("F")[:_MOST_ELEMENTS], 1):
            own = name if value.size == 1 else f"{name}({index})"
            for field in value.dtype.names:
                yield from _plain_arrays(f"{own}.{field}", record[field], depth + 1)
    elif not value.dtype.hasobject:
        yield name, value
    elif all(_is_text(cell) for cell in value.flat):
        texts = [str(cell.item()) if cell.size else "" for cell in value.flat]
        yield name, np.array(texts, str).reshape(value.shape)
    else:
        for index, cell in enumerate(value.ravel("F")[:_MOST_ELEMENTS], 1):
            yield from _plain_arrays(f"{name}{{{index}}}", cell, depth + 1)


def _is_text(cell: Any) -> bool:
    return hasattr(cell, "dtype") and (cell.size == 0 or (cell.size, cell.dtype.kind) == (1, "U"))


def parquet_to_csv(data: bytes, output: IO[bytes], allowance: int) -> None:
    import pyarrow as pa
    import pyarrow.csv
    import pyarrow.parquet

    _limit_memory(allowance)
    table = pyarrow.parquet.ParquetFile(pa.BufferReader(data)).read(use_threads=False)
    # pandas stores its index last. As the labels of a matrix's rows, it belongs in front.
    index = (table.schema.pandas_metadata or {}).get("index_columns", [])
    order = sorted(range(table.num_columns), key=lambda i: table.column_names[i] not in index)
    names = [table.column_names[i] for i in order]
    names = ["" if name.startswith("__index_level_") else name for name in names]
    csv = pa.BufferOutputStream()
    pyarrow.csv.write_csv(pa.table([_as_text(table.column(i)) for i in order], names), csv)
    output.write(csv.getvalue())


def _as_text(column: Any) -> Any:
    """A list becomes its items between semicolons. What has no text, such as a shape, is blank."""
    import pyarrow as pa
    import pyarrow.compute as pc

    try:
        if pa.types.is_list(column.type) or pa.types.is_large_list(column.type):
            return pc.binary_join(column.cast(pa.list_(pa.string())), "; ")
        if pa.types.is_floating(column.type):
            # pandas turns ids into floats if one is missing; 1e+15 would not be that id.
            column = pc.if_else(pc.is_nan(column), None, column)
            with suppress(pa.ArrowInvalid):
                column = column.cast(pa.int64())
        return column.cast(pa.string())
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return pa.nulls(len(column), pa.string())


def _limit_memory(allowance: int) -> None:
    """Allow this much beyond what the libraries have taken. Only Linux enforces it."""
    if sys.platform == "linux":
        import resource

        with open("/proc/self/statm") as sizes:
            limit = int(sizes.read().split()[5]) * resource.getpagesize() + allowance
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError):  # a lower limit is in force already
            resource.setrlimit(resource.RLIMIT_DATA, (limit, limit))


if __name__ == "__main__":
    convert = {"MATLAB": matlab_to_npz, "Parquet": parquet_to_csv}[sys.argv[1]]
    try:
        convert(sys.stdin.buffer.read(), sys.stdout.buffer, int(sys.argv[2]))
    except MemoryError:
        sys.exit(OUT_OF_MEMORY)
