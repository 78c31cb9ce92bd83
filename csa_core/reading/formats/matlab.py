"""MATLAB files up to version 7, with matrices inside structs and cells too."""

from csa_core.reading.document import Document
from csa_core.reading.draft import Draft
from csa_core.reading.formats.arrays import read_arrays
from csa_core.reading.formats.isolation import converted
from csa_core.reading.formats.numpy_arrays import load_npz

_FACEBOOK100 = ("status", "gender", "major", "second major", "dorm", "year", "high school")


def read(document: Document) -> Draft:
    arrays = load_npz(converted(document.data, "MATLAB"), document)
    arrays.pop("Problem.Zeros", None)  # SuiteSparse lists the entries of 0 apart
    info = arrays.get("local_info")
    if info is not None and info.shape[1:] == (len(_FACEBOOK100),) and not hasattr(info, "tocoo"):
        arrays |= dict(zip(_FACEBOOK100, arrays.pop("local_info").T, strict=True))
    return read_arrays(arrays, document, first_index=1)
