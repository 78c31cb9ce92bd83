"""Work in a background thread that can be followed, cancelled, or simply left."""

import logging
import threading
import time
from collections import OrderedDict, defaultdict
from collections.abc import Callable, Hashable
from typing import Any

from csa_core.errors import InputError
from csa_core.work.progress import Cancelled, watch

GRACE_SECONDS = 2.0
"""How long a job outlives the last thread that asked for it, to bridge a page's reruns."""

Key = tuple[Hashable, ...]
"""The kind of work, then everything that its result depends on."""


class Job:
    """It runs for as long as some thread that claimed it lives, so abandoned work stops."""

    def __init__(self, work: Callable[[], Any]) -> None:
        self.fraction, self.text = 0.0, ""
        self.result: Any = None
        self.error = ""
        self.stopped = False
        self.finished = threading.Event()
        self._claimants = frozenset([threading.current_thread()])
        self._wanted_until = time.monotonic() + GRACE_SECONDS
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def claim(self) -> None:
        """Keep the job running while the calling thread lives."""
        living = [thread for thread in self._claimants if thread.is_alive()]
        self._claimants = frozenset([*living, threading.current_thread()])
        self._wanted_until = time.monotonic() + GRACE_SECONDS

    def release(self) -> None:
        """Stop at the next checkpoint, unless another living thread has claimed the job."""
        self._claimants -= {threading.current_thread()}
        self._wanted_until = 0.0

    def _listen(self, fraction: float, text: str) -> None:
        self.fraction, self.text = fraction, text
        if any(thread.is_alive() for thread in self._claimants):
            if self._wanted_until:
                self._wanted_until = time.monotonic() + GRACE_SECONDS
        elif time.monotonic() > self._wanted_until:
            self.stopped = True
            raise Cancelled

    def _run(self, work: Callable[[], Any]) -> None:
        try:
            with watch(self._listen):
                self.result = work()
        except Cancelled:
            self.stopped = True
        except Exception as error:
            self.error = explain(error)
        finally:
            self._claimants = frozenset()
            self.finished.set()


class JobBoard:
    """Jobs by key, running or finished. Of each kind, only the latest few are kept."""

    def __init__(self) -> None:
        self._kinds: defaultdict[Hashable, OrderedDict[Key, Job]] = defaultdict(OrderedDict)
        self._lock = threading.Lock()

    def find(self, key: Key) -> Job | None:
        job = self._kinds[key[0]].get(key)
        return None if job is None or job.stopped else job

    def claim(self, key: Key, work: Callable[[], Any], keep: int) -> Job:
        """The job with this key, started now if there is none."""
        with self._lock:
            jobs = self._kinds[key[0]]
            job = jobs[key] = self.find(key) or Job(work)
            jobs.move_to_end(key)
            # Dropping a running job would make whoever waits for it start again.
            for old in [old for old in list(jobs)[:-keep] if jobs[old].finished.is_set()]:
                del jobs[old]
            if not job.finished.is_set():
                job.claim()
        return job

    def forget(self, part: Hashable) -> None:
        """Drop the jobs whose key holds ``part``, such as a network that is no longer used."""
        with self._lock:
            for jobs in list(self._kinds.values()):
                for key in [key for key in jobs if part in key]:
                    jobs.pop(key).release()


def explain(error: Exception) -> str:
    """What to tell a user about a failure. The traceback of a fault goes to the log."""
    if question := getattr(error, "question", None):  # its own text names Python's keywords
        return f"{question} Upload the file on the Network page, which lets you answer."
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "The computer ran out of memory. Close other programs, or use a smaller network."
    logging.getLogger("csa").error("Unexpected fault", exc_info=error)
    return (
        "This step failed through a fault in the program. Your network and results are kept. "
        "Try other settings; the server's log has the details."
    )
