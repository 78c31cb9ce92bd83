import pytest

from csa_core import read_network


@pytest.fixture
def save(tmp_path):
    """Write text or bytes, as they are, to a file of this name."""

    def write(content, name="network.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(save):
    return lambda content, name="network.txt", **options: read_network(
        save(content, name), **options
    )
