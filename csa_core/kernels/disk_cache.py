"""Make a cache file that is damaged or cannot be written count as a miss.

Numba raises an error for such a file, or runs the damaged code. It offers no public way to change
that, so where its insides are not as expected here, its cache is left as it is.
"""

import pickle
import zlib
from contextlib import suppress
from typing import Any


def forgive_faults(dispatcher: Any) -> None:
    """From now on, a fault of this kernel's cache costs only the time to compile."""
    with suppress(AttributeError):
        cache = dispatcher._cache
        save = cache.save_overload

        def save_if_possible(*arguments: Any) -> None:
            with suppress(OSError):
                save(*arguments)

        cache.save_overload = save_if_possible
        cache._cache_file = _CheckedFiles(cache._cache_file)


class _CheckedFiles:
    """Stores compiled code with zlib's checksum, and with the signature that it is for.

    Two processes that compile at once can give the same file name to different signatures.
    """

    def __init__(self, files: Any) -> None:
        self._load, self._save, self._dump = files.load, files.save, files._dump
        self.flush = files.flush

    def load(self, key: Any) -> Any:
        try:
            if (packed := self._load(key)) is None:
                return None
            stored_key, code = pickle.loads(zlib.decompress(packed))
        except Exception:  # unpickling damaged bytes can raise anything
            return None
        return code if stored_key == key else None

    def save(self, key: Any, code: Any) -> None:
        packed = zlib.compress(self._dump((key, code)), 1)
        try:
            self._save(key, packed)
        except Exception:  # saving reads the index, which may be what is damaged
            self.flush()
            self._save(key, packed)
