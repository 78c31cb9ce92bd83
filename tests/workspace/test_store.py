"""Workspaces on a disk and in a server's memory, with little room, faults and damage."""

import errno
import gc
import os
import threading
import time
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import pytest

from csa_core import InputError, Network
from csa_core.datasets.recipe import Recipe
from csa_core.reading.corrections import Request
from csa_core.reading.document import File
from csa_core.workspace.saved.opening import open_all
from csa_core.workspace.saved.writing import save_study
from csa_core.workspace.storage import FolderStorage, MemoryStorage
from csa_core.workspace.store import Store, is_local, new_key
from csa_core.workspace.study import Study, named

KEY, OTHER_KEY = new_key(), new_key()


def study(name):
    network = named(Network.from_networkx(nx.les_miserables_graph()), name)
    return Study.begin(network, Recipe("file", name))


def filled(store, *names, key=KEY):
    workspace = store.workspace(key)
    for name in names:
        workspace.put(study(name))
        workspace.flush()
    return workspace


def names(workspace):
    return [entry.name for entry in workspace.entries.values()]


def restarted():
    return Store.local().workspace(KEY)


def let_writers_end():
    for thread in threading.enumerate():
        if thread.name == "workspace writer":
            thread.join()
    gc.collect()


def no_space(_):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


@pytest.mark.parametrize(
    ("address", "headers", "expected"),
    [
        ("localhost", {"Host": "localhost:8501", "Origin": "http://localhost:8501"}, True),
        ("::1", {"host": "[::1]:8501"}, True),
        ("0.0.0.0", {"Host": "localhost:8501"}, False),
        (None, {"Host": "localhost:8501"}, False),
        ("127.0.0.1", {"Host": "class.example"}, False),
        ("127.0.0.1", {"Host": "localhost.example"}, False),
        ("127.0.0.1", {"Host": "127.0.0.1:8501", "Origin": "https://class.example"}, False),
        ("127.0.0.1", {"Host": "localhost", "X-Forwarded-For": "192.0.2.1"}, False),
        ("127.0.0.1", {"Host": "[broken"}, False),
        ("127.0.0.1", {}, False),
    ],
)
def test_local_means_bound_to_loopback_and_reached_by_a_loopback_name(address, headers, expected):
    assert is_local(address, headers) == expected


def test_a_restart_finds_names_choices_results_and_the_original_file(data_home):
    workspace, file = filled(Store.local(), "a", "b"), File("c", b"x y\n")
    last = workspace.put(study("c"), Request(file))
    last.change(k="3", protected=(4,))
    found = last.results.outcome(last.scenario.key_of("fast_greedy")).result
    workspace.remove(next(iter(workspace.entries)))
    workspace.rename(last.id, " 2020  wave ")
    let_writers_end()

    again = restarted()
    opened = again.open(last.id)
    assert names(again) == ["b", "2020 wave"]
    assert opened.settings == last.settings
    assert (
        opened.results.find(opened.scenario.key_of("fast_greedy")).result.seconds == found.seconds
    )
    assert again.source(opened).file.data == file.data
    assert not Store.local().workspace(OTHER_KEY).entries
    assert not any(KEY[:16] in str(path) for path in data_home.rglob("*"))


def test_a_change_does_not_wait_for_the_disk(monkeypatch):
    writers = []
    monkeypatch.setattr(os, "fsync", lambda _: writers.append(threading.current_thread()))
    Store.local().workspace(KEY).put(study("a"))
    let_writers_end()
    assert writers
    assert threading.current_thread() not in writers


def test_additions_of_many_tabs_and_of_a_second_server_are_all_kept():
    first, second = Store.local(), restarted()
    with ThreadPoolExecutor(4) as tabs:
        list(tabs.map(lambda _: filled(first, "same"), range(6)))
    second.put(study("same"))
    second.flush()
    assert sorted(names(restarted())) == ["same", *(f"same ({n})" for n in range(2, 8))]


@pytest.mark.parametrize("name", ["b", " ", "x" * 101])
def test_a_name_that_is_taken_empty_or_long_is_refused(name):
    workspace = filled(Store(MemoryStorage()), "a", "b")
    with pytest.raises(InputError, match="name"):
        workspace.rename(next(iter(workspace.entries)), name)
    assert names(workspace) == ["a", "b"]


@pytest.mark.slow
def test_a_full_disk_spoils_nothing_and_the_work_is_stored_once_there_is_room(
    monkeypatch, data_home
):
    store = Store.local()
    workspace = filled(store, "a")
    (id,) = workspace.entries
    with monkeypatch.context() as full:
        full.setattr(os, "fsync", no_space)
        workspace.open(id).change(k="9")
        filled(store, *"bcde")
        assert "not stored: No space left" in workspace.trouble
        assert len(open_all(workspace.save(workspace.open(id)))[0]) == 5
        assert (names(restarted()), restarted().open(id).k) == (["a"], 5)
        store.sweep()
        del workspace  # the last tab is closed
        let_writers_end()
        assert len([path for path in data_home.rglob("[!.]*") if path.is_file()]) == 1
    store.sweep()
    let_writers_end()
    assert (names(restarted()), restarted().open(id).k) == (list("abcde"), 9)


def test_a_data_folder_that_cannot_be_made_leaves_a_workspace_that_works(data_home):
    (data_home / "csa-dashboard").write_text("a file in the folder's place")
    workspace = filled(Store.local(), "a")
    assert names(workspace) == ["a"]
    assert "not stored" in workspace.trouble


@pytest.mark.parametrize(
    "spoil",
    [lambda b: b"", lambda b: b[: len(b) // 2], lambda b: b.replace(b"0/edges", b"0/egdes")],
)
def test_a_damaged_file_is_named_and_kept_and_the_rest_opens(spoil, data_home):
    first, middle, last = filled(Store.local(), "a", "b", "c").entries
    let_writers_end()
    (path,) = data_home.rglob(f"{middle}.csa")
    path.write_bytes(spoilt := spoil(path.read_bytes()))

    workspace = restarted()
    saved, current = open_all(workspace.save(workspace.open(last)))
    assert ([one.name for one in saved], current) == (["a", "c"], 1)
    assert [id for id, entry in workspace.entries.items() if entry.damage] == [middle]
    with pytest.raises(InputError, match="cannot be opened"):
        workspace.open(middle)
    assert workspace.open(first).network.n_edges == 254
    assert path.read_bytes() == spoilt
    workspace.remove(middle)
    assert names(restarted()) == ["a", "c"]


def test_forgetting_deletes_one_users_files_and_late_results_do_not_bring_them_back(data_home):
    store = Store.local()
    other, mine = filled(store, "theirs", key=OTHER_KEY), filled(store, "a")
    running = mine.put(study("b"), Request(File("b", b"x y")))
    mine.forget()
    running.results.outcome(running.scenario.key_of("max_degree"))
    let_writers_end()
    assert not mine.entries
    assert [path.stem for path in data_home.rglob("[!.]*") if path.is_file()] == list(other.entries)


@pytest.mark.parametrize("on_disk", [False, True])
def test_a_hosted_workspace_expires_once_it_has_been_left_for_long_enough(
    on_disk, monkeypatch, tmp_path, data_home
):
    monkeypatch.setenv("CSA_WORKSPACE_HOURS", "2")
    monkeypatch.setenv("CSA_WORKSPACE_DIR", str(tmp_path) if on_disk else "")
    store, now = Store.hosted(), time.time()
    in_use, left = filled(store, "a"), weakref.ref(filled(store, "b", key=OTHER_KEY))
    let_writers_end()
    assert left() is None
    assert len(list(tmp_path.rglob("*.csa"))) == 2 * on_disk
    assert not list(data_home.iterdir())
    assert (
        "disk" if on_disk else "memory"
    ) + " of this server for 2 hours" in store.storage.whereabouts("")
    for hours, expected in ((1.9, 2), (2.1, 1)):
        monkeypatch.setattr(time, "time", lambda hours=hours: now + 3600 * hours)
        store.sweep()
        assert len(store.storage.owners()) == expected
    assert list(store.storage.owners()) == [in_use.owner]


def test_local_work_never_expires(tmp_path):
    store = Store(FolderStorage(tmp_path))
    owner = filled(store, "a").owner
    let_writers_end()
    os.utime(tmp_path / owner, (0, 0))
    store.sweep()
    assert names(store.workspace(KEY)) == ["a"]


def test_a_full_server_refuses_more_and_drops_nobodys_work():
    size = len(save_study(study("a")))
    store = Store(MemoryStorage(hours=1, megabytes=4.5 * size / 1e6))
    others = [filled(store, "a", key=new_key()) for _ in range(3)]
    greedy = filled(store, "a", "b", "c", "d")  # a quarter of the total holds one
    assert "no more room" in greedy.trouble
    with pytest.raises(InputError, match="no room for e"):
        greedy.put(study("e"))
    assert "no more room" in filled(store, "a", key=OTHER_KEY).trouble  # the total holds four
    assert [len(store.storage.stamps(one.owner)) for one in (*others, greedy)] == [1, 1, 1, 1]
    for id in list(greedy.entries)[:3]:
        greedy.remove(id)
    assert greedy.flush()


@pytest.mark.parametrize("text", ["0", "-1", "a day", "inf"])
def test_a_hosts_bad_limit_is_named(text, monkeypatch):
    monkeypatch.setenv("CSA_WORKSPACE_MB", text)
    with pytest.raises(InputError, match="CSA_WORKSPACE_MB"):
        Store.hosted()


def test_only_the_latest_networks_stay_unpacked(monkeypatch):
    monkeypatch.setattr("csa_core.workspace.workspace._RECENT_SIZE", 2 * (77 + 254))
    workspace = filled(Store(MemoryStorage()), *"abcd")
    let_writers_end()
    assert [bool(workspace.unpacked(id)) for id in workspace.entries] == [False, False, True, True]
    assert [workspace.open(id).name for id in workspace.entries] == list("abcd")


def test_a_setting_or_a_result_does_not_write_the_network_again(data_home):
    workspace = filled(Store.local(), "a")
    (path,), (id,) = data_home.rglob("*.csa"), workspace.entries
    before, opened = path.read_bytes(), workspace.open(id)
    opened.change(k="7")
    found = opened.scenario.outcome("betweenness").result
    let_writers_end()
    assert path.read_bytes() == before
    assert restarted().open(id).scenario.known_outcomes()[0].result.seconds == found.seconds


def test_two_servers_keep_each_others_edits_and_results():
    first, second = filled(Store.local(), "a"), restarted()
    (id,) = first.entries
    with ThreadPoolExecutor(2) as servers:
        studies = [first.open(id), second.open(id)]
        list(servers.map(lambda node: studies[node % 2].add("protected", [node]), range(40)))
    for workspace, strategy in ((first, "betweenness"), (second, "max_degree")):
        workspace.refresh()
        workspace.open(id).scenario.outcome(strategy)
    let_writers_end()
    study = restarted().open(id)
    assert sorted(study.problem.protected) == list(range(40))
    assert len(study.scenario.known_outcomes()) == 2


def test_whoever_started_the_app_gets_the_work_back_without_the_cookie():
    filled(Store.local(), "mine")
    Store.local().bring_back(KEY)
    filled(Store.local(), "another account's", key=OTHER_KEY)
    let_writers_end()
    new, stranger = new_key(), new_key()
    assert names(Store.local().bring_back(new)) == ["mine"]
    let_writers_end()
    assert names(Store.local().workspace(new)) == ["mine"]
    assert names(Store.local().workspace(stranger)) == []


def test_a_folder_of_the_second_release_opens_and_takes_edits():
    store = Store.local()
    owner = store.workspace(KEY).owner
    sample = Path(__file__).with_name("version-2.csa")
    store.storage.write(owner, "01.csa", sample.read_bytes())
    store.storage.write(owner, "last-used", b"01")
    workspace = restarted()
    workspace.open(workspace.notes["last-used"]).add("protected", [2])
    let_writers_end()
    assert (names(workspace), restarted().open("01").problem.protected) == (["triangle.txt"], (2,))
