"""Thirty students click through the lessons while an analyst runs heavy work; then 100 uploads."""

import asyncio
import itertools
import random
import re
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import sync_playwright

from benchmarks.common import header, row, write_edge_csv
from benchmarks.visitor import Visitor
from csa_core.workspace.store import new_key
from tests.browser.driver import App, dashboard, launch

N_STUDENTS, SECONDS, N_UPLOADS = 30, 60, 100
LESSONS = ("friends", "rise", "chance", "greedy", "build", "hard")
BUTTONS = ("Undo", "Solve", "Skip to the answer", "Fail a random node")
LARGE = "network=holme_kim&network_n=100000&network_m=10&k=5%25"


@dataclass
class Tally:
    waits: list[float] = field(default_factory=list)
    errors: int = 0
    mix_ups: int = 0
    heavy_runs: int = 0


async def student(url: str, number: int, until: float, tally: Tally) -> None:
    """Has a network of a size that nobody else has, so that a mix-up would show.

    Only the first address names it. At the end a new tab must find it in the workspace.
    """
    rng, n_nodes, key = random.Random(number), 100 + number, new_key()
    await asyncio.sleep(rng.uniform(0, 5))
    visitor = await Visitor.arrive(url, key)
    for turn in itertools.count():
        buttons = [click for name in BUTTONS for click in visitor.button(name)]
        clicks = buttons if buttons and rng.random() < 0.3 else visitor.node_clicks()
        if clicks and turn % 4:
            wait = await visitor.send(rng.choice(clicks))
        else:
            own = "" if turn else f"network=ring&network_n={n_nodes}&"
            wait = await visitor.open("learn", f"{own}lesson={rng.choice(LESSONS)}")
        tally.waits.append(wait)
        tally.errors += visitor.has_error
        tally.mix_ups += bool(sizes_shown(visitor) - {n_nodes})
        if time.monotonic() > until:
            break
        await asyncio.sleep(max(0.0, rng.uniform(4, 6) - wait))
    await visitor.socket.close()
    visitor = await Visitor.arrive(url, key)
    await visitor.open("", "")
    tally.mix_ups += sizes_shown(visitor) != {n_nodes}
    await visitor.socket.close()


def sizes_shown(visitor: Visitor) -> set[int]:
    """The nodes of the network in the sidebar, on the pages that have one."""
    return set(map(int, re.findall(r">(\d+) nodes, \d+ edges<", visitor.text)))


async def analyst(url: str, strategy: str, until: float, tally: Tally) -> None:
    while strategy and time.monotonic() < until:
        visitor = await Visitor.arrive(url)
        await visitor.open("compare", f"{LARGE}&strategies={strategy}")
        for click in visitor.button("Run"):
            await visitor.send(click)
        tally.errors += visitor.has_error or "Removing 5,000 of" not in visitor.text
        tally.heavy_runs += 1
        await visitor.socket.close()


async def hold_class(url: str, strategy: str) -> Tally:
    teacher = await Visitor.arrive(url)  # has been through the lessons once
    for lesson in LESSONS:
        await teacher.open("learn", f"network=ring&lesson={lesson}")
    await teacher.open("compare", "network=karate&strategies=betweenness,optimal")  # compiles
    tally, until = Tally(), time.monotonic() + SECONDS
    students = (student(url, number, until, tally) for number in range(N_STUDENTS))
    await asyncio.gather(analyst(url, strategy, until, tally), *students)
    return tally


def class_table() -> None:
    header("Beside", "Clicks", "Median, s", "95%, s", "Slowest, s", "Errors", "Mix-ups")
    for strategy in ("", "betweenness", "optimal"):
        with dashboard(NUMBA_THREADING_LAYER="workqueue") as server:
            tally = asyncio.run(hold_class(server.url, strategy))
        waits = (f"{wait:.2f}" for wait in np.percentile(tally.waits, [50, 95, 100]))
        work = f"{tally.heavy_runs} × {strategy} on a million edges" if strategy else "Nothing"
        row(work, len(tally.waits), *waits, tally.errors, tally.mix_ups)


def upload_table() -> None:
    """A local user uploads and keeps different files of 100,000 edges, and attacks every tenth."""
    header("Uploads", "Server memory, MB")
    with tempfile.TemporaryDirectory() as folder, dashboard() as server, sync_playwright() as pw:
        app, path = App(launch(pw), server.url).open("?strategies=fast_greedy"), Path(folder, "0")
        write_edge_csv(path, 100_000)
        for number in range(1, N_UPLOADS + 1):
            path = path.rename(path.with_name(f"{number}.csv"))
            with path.open("a") as file:
                file.write(f"{10**6 + number},0\n")
            app.upload(path)
            if number % 10 == 0:
                app.go("Critical nodes")
            if number % 20 == 0 or number == 10:
                row(number, f"{psutil.Process(server.pid).memory_info().rss / 1e6:.0f}")


def run() -> None:
    class_table()
    print()
    upload_table()
