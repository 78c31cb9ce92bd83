"""NumPy's .npy and .npz, with sparse matrices as SciPy saves them or as parts under a prefix."""

import io
import math
import re
import warnings
import zipfile
from tokenize import TokenError
from typing import Any

import numpy as np
import scipy.sparse

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.network.adjacency import check_size
from csa_core.reading.document import Document, cut_short, quoted
from csa_core.reading.draft import Draft
from csa_core.reading.formats.arrays import read_arrays
from csa_core.reading.size_limits import MAX_MEMBERS, read_member, refuse_oversize, refusing_damage
from csa_core.words import listed

_ALWAYS_ALLOWED = 500_000_000
"""A dense matrix is nearly all 0, so an honest one shrinks far more than other files do."""
_SPARSE_PARTS = {
    "csr": ("data", "indices", "indptr"),
    "coo": ("data", "row", "col"),
    "dia": ("data", "offsets"),
}
_PICKLED = (
    "Python objects, which are not read because loading them can run any code. Save a dense "
    "matrix with numpy.save, or a sparse one with scipy.sparse.save_npz."
)


def read(document: Document) -> Draft:
    if document.data.startswith(b"PK"):
        return read_arrays(load_npz(document.data, document), document, first_index=0)
    if (array := _load_npy(document.data)) is None:
        raise InputError(f"The file holds {_PICKLED}")
    return read_arrays({"array": array}, document, first_index=0)


def load_npz(data: bytes, document: Document) -> dict[str, Any]:
    """The dense and sparse arrays by name."""
    with refusing_damage("NumPy file"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        if len(entries := archive.infolist()) > MAX_MEMBERS:
            raise InputError(f"The file holds over {MAX_MEMBERS:,} arrays. Save only the network.")
        refuse_oversize(sum(entry.file_size for entry in entries), len(data), _ALWAYS_ALLOWED)
        members = {e.filename: read_member(archive, e, _ALWAYS_ALLOWED) for e in entries}
    loaded = {re.sub(r"(\.npy)+$", "", name): _load_npy(npy) for name, npy in members.items()}
    arrays = {name: array for name, array in loaded.items() if array is not None}
    if pickled := [quoted(name) for name in loaded if name not in arrays]:
        if not arrays:
            raise InputError(f"The file holds {_PICKLED}")
        document.log.notes.append(f"Ignored {listed(pickled)}: Python objects are never loaded.")
    for prefix in [name.removesuffix("data") for name in arrays if name.endswith("data")]:
        _join_sparse(arrays, prefix)
    return arrays


def _load_npy(data: bytes) -> Array | None:
    """A view of the bytes, so a false size allocates nothing. None if the array is pickled."""
    stream, npy = io.BytesIO(data), np.lib.format
    try:
        with warnings.catch_warnings(action="ignore"):  # about headers from Python 2
            is_first = npy.read_magic(stream) == (1, 0)
            read_header = npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0
            shape, by_column, dtype = read_header(stream)
        if dtype.hasobject:
            return None
        count = math.prod(shape)
        if count * dtype.itemsize > len(data) - stream.tell():
            raise cut_short(f"it lacks some of the {count:,} values of an array")
        if not count * dtype.itemsize:
            return np.empty(0)
        array = np.frombuffer(data, dtype, count, stream.tell())
        if dtype.kind == "U" and array.view(f"{dtype.byteorder}u4").max() > 0x10FFFF:
            raise ValueError
        return array.reshape(shape, order="F" if by_column else "C")
    except InputError:
        raise
    except (ValueError, TypeError, LookupError, SyntaxError, TokenError, OverflowError):
        raise InputError("The file is damaged, or is not a NumPy file. Save it again.") from None


def _join_sparse(arrays: dict[str, Any], prefix: str) -> None:
    """Replace arrays such as adj_data, adj_indices and adj_indptr by the matrix adj."""
    for layout, names in _SPARSE_PARTS.items():
        if all(isinstance(arrays.get(prefix + name), np.ndarray) for name in names):
            name = prefix.rstrip("_./-") or "matrix"
            parts = [arrays.pop(prefix + part) for part in names]
            shape, stated = (arrays.pop(prefix + part, None) for part in ("shape", "format"))
            try:
                layout = layout if stated is None else str(stated.astype(str).item())
                arrays[name] = _sparse(layout, parts, shape)
            except InputError:
                raise
            except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError):
                raise InputError(
                    f"The parts of the sparse matrix {quoted(name)} do not fit together. "
                    "Save it again."
                ) from None
            return


def _sparse(layout: str, parts: list[Array], stated_shape: Array | None) -> Any:
    """SciPy's compiled code trusts indices, so each is checked before it runs."""
    values, *indices = (part.astype(part.dtype.newbyteorder("=")) for part in parts)
    if any(part.dtype.kind not in "iu" or part.ndim != 1 for part in indices):
        raise TypeError
    indices = [part.astype(np.int64) for part in indices]
    values = values.astype(np.float32) if values.dtype == np.float16 else values
    if stated_shape is not None:
        shape = tuple(map(int, stated_shape.ravel()[:3]))
    elif layout == "coo":
        shape = (1 + int(max(part.max() for part in indices)),) * 2
    else:
        shape = (len(indices[1]) - 1, max(len(indices[1]) - 1, 1 + int(indices[0].max())))
    check_size(max(shape), 0)
    if layout == "coo":
        return scipy.sparse.coo_array((values, tuple(indices)), shape)
    if layout == "dia":
        return scipy.sparse.dia_array((values, indices[0].clip(-shape[0], shape[1])), shape).tocoo()
    if layout not in ("csr", "csc", "bsr") or np.any(indices[1][1:] < indices[1][:-1]):
        raise ValueError
    matrix = getattr(scipy.sparse, f"{layout}_array")((values, *indices), shape)
    matrix.check_format()
    return matrix.tocoo()
