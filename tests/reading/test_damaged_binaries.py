"""Seeded damage to binary files gives a network or an InputError, and nothing else."""

import io
import random
import struct
import zipfile
import zlib

import numpy as np
import pyarrow as pa
import pyarrow.parquet
import pytest
import scipy.io
import scipy.sparse

from csa_core import InputError
from csa_core.reading.document import File
from csa_core.reading.options import Options
from csa_core.reading.pipeline import read_file

MATRIX = np.array([[0, 1, 2, 0], [1, 0, 3, 0], [2, 3, 0, 4], [0, 0, 4, 0]], float)
SPARSE = scipy.sparse.csr_array(MATRIX)
NAMES = np.array(["Ann", "Bob", "Cy", "Dee"])
SPLICES = [b"\0", b"\1", b"\xff", b"\xff\xff\xff\x7f", b"9", b"-", b"U", b"S", b"O", b"V", b","]


def saved(write, *arguments, **keywords):
    write(stream := io.BytesIO(), *arguments, **keywords)
    return stream.getvalue()


def parquet(**columns):
    return saved(lambda stream: pyarrow.parquet.write_table(pa.table(columns), stream))


IN_PROCESS = {
    "a.npy": saved(np.save, MATRIX),
    "b.npy": saved(np.save, np.column_stack((NAMES, np.roll(NAMES, 1)))),
    "c.npz": saved(np.savez, a=MATRIX, names=NAMES, pos=MATRIX[:, :2]),
    "d.npz": saved(np.savez, edge_index=np.nonzero(MATRIX), w=SPARSE.data, y=np.arange(4)),
    "e.zst": pa.compress(b"a b\nb c\n" * 9, "zstd", asbytes=True),
} | {
    f"{layout}.npz": saved(scipy.sparse.save_npz, SPARSE.asformat(layout))
    for layout in ("csr", "coo", "bsr", "dia")
}
ISOLATED = {
    "a.mat": saved(scipy.io.savemat, {"P": {"A": SPARSE, "names": NAMES.astype(object)}}),
    "b.mat": saved(scipy.io.savemat, {"A": SPARSE}, format="4"),
    "c.parquet": parquet(source=NAMES, target=np.roll(NAMES, 1), weight=MATRIX[2]),
}


def damaged(data, chance):
    if data.startswith(b"PK") and chance.random() < 0.8:  # inside, or the checksum finds it
        source = zipfile.ZipFile(io.BytesIO(data))
        victim = chance.choice(source.namelist())
        with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
            for name in source.namelist():
                member = source.read(name)
                archive.writestr(name, damaged(member, chance) if name == victim else member)
        return stream.getvalue()
    for _ in range(chance.randint(1, 2)):
        at = chance.randrange(chance.choice([0, min(128, len(data) - 1)]), len(data))
        splice = chance.choice([*SPLICES, chance.randbytes(1)])
        data = data[:at] + splice + data[at + len(splice) :]
    return data[: chance.randrange(len(data))] if chance.random() < 0.1 else data


def is_read(files, seed):
    chance = random.Random(seed)
    name = chance.choice(list(files))
    try:
        network = read_file(File(name, damaged(files[name], chance)), Options())
    except InputError:
        return False
    assert 0 <= network.indices.min() <= network.indices.max() < network.n_nodes
    assert all(len(column) == network.n_nodes for column in network.attributes.values())
    assert "".join((*network.nodes, *(network.labels or ()))).encode()
    return True


@pytest.mark.slow
@pytest.mark.parametrize(("files", "count"), [(IN_PROCESS, 500), (ISOLATED, 8)])
def test_damage_gives_a_network_or_an_input_error(files, count):
    assert {is_read(files, seed) for seed in range(count)} == {True, False}


@pytest.mark.slow
@pytest.mark.skipif("sys.platform != 'linux'")
def test_a_small_matlab_file_cannot_claim_gigabytes(read):
    plain = saved(scipy.io.savemat, {"A": MATRIX})
    values = struct.pack("<II", 9, MATRIX.nbytes)
    variable = zlib.compress(plain[128:].replace(values, struct.pack("<II", 9, 2_000_000_000)))
    with pytest.raises(InputError, match="needs over 500 MB"):
        read(plain[:128] + struct.pack("<II", 15, len(variable)) + variable)
