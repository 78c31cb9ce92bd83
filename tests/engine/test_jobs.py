import threading

import pytest

from csa_core.errors import InputError
from csa_core.work import jobs
from csa_core.work.progress import checkpoint, stage, watch

WAIT = 30


def endless():
    while True:
        checkpoint(0.5)
        threading.Event().wait(0.002)


def finished(job):
    assert job.finished.wait(WAIT)
    return job


def test_nested_stages_report_their_share_of_the_whole():
    seen = []
    with watch(lambda *report: seen.append(report)), stage(0.5, 1, "outer"), stage(0, 0.5):
        checkpoint(1)
    assert seen[-1] == (0.75, "outer")


def test_a_released_job_stops_and_starts_afresh_when_asked_again():
    board = jobs.JobBoard()
    job = board.claim(("kind",), endless, 1)
    job.release()
    assert finished(job).stopped
    assert finished(board.claim(("kind",), lambda: 7, 1)).result == 7


def test_a_job_stops_once_nobody_waits_for_it(monkeypatch):
    monkeypatch.setattr(jobs, "GRACE_SECONDS", 0.01)
    started = []
    visitor = threading.Thread(target=lambda: started.append(jobs.Job(endless)))
    visitor.start()
    visitor.join()
    assert finished(started[0]).stopped


def test_one_users_cancel_leaves_a_shared_job_running_for_another():
    board = jobs.JobBoard()
    job = board.claim(("kind",), endless, 1)
    other = threading.Thread(target=lambda: board.claim(("kind",), endless, 1).release())
    other.start()
    other.join()
    assert not job.finished.wait(0.1)
    job.release()
    assert finished(job).stopped


def test_only_the_latest_results_of_a_kind_are_kept():
    board = jobs.JobBoard()
    for key in [("other", 0), *(("kind", number) for number in range(5))]:
        finished(board.claim(key, int, 2))
    assert [number for number in range(5) if board.find(("kind", number))] == [3, 4]
    assert board.find(("other", 0))
    board.forget(4)
    assert not board.find(("kind", 4))


@pytest.mark.parametrize(
    ("error", "message"),
    [(InputError("Say k."), "Say k."), (MemoryError(), "memory"), (KeyError("x"), "fault")],
)
def test_a_failure_becomes_a_plain_message(error, message):
    def fail():
        raise error

    assert message in finished(jobs.Job(fail)).error
