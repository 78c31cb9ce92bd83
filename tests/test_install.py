"""The wheel holds the whole product. It borrows this environment's dependencies, offline."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import CHROMIUM, App, dashboard, launch

ROOT = Path(__file__).parents[1]


def run(*words, **options):
    done = subprocess.run(words, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built from the source archive, as a release is."""
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def installed(wheel, tmp_path_factory):
    target = tmp_path_factory.mktemp("installed")
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "-t", target, wheel)
    found = run(
        *(sys.executable, "-c", "import csa_core; print(csa_core.__file__)"),
        cwd=target.parent,
        env=os.environ | {"PYTHONPATH": str(target)},
    )
    assert Path(found.strip()).is_relative_to(target)
    return target


def test_the_wheel_holds_every_file_of_the_product_and_nothing_else(wheel):
    def files(folder):
        paths = (path for path in (ROOT / folder).rglob("*") if "__pycache__" not in path.parts)
        return [path.relative_to(ROOT).as_posix() for path in paths if path.is_file()]

    dashboard_files = ["app.py", ".streamlit/config.toml", *files("pages")]
    names = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name}
    assert names == {*files("csa_core"), *(f"csa_dashboard/{name}" for name in dashboard_files)}


def test_csa_attack_runs_from_another_folder(installed, tmp_path):
    (tmp_path / "bowtie.csv").write_text("from,to\na,b\nb,c\nc,a\nc,d\nd,e\ne,c\n")
    printed = run(
        *(shutil.which("csa", path=installed / "bin"), "attack", "bowtie.csv", "-k", "1", "--json"),
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(installed)},
    )
    assert json.loads(printed)["results"][0]["removed"] == ["c"]


def visit(url):
    with sync_playwright() as playwright:
        app = App(launch(playwright), url).open("network")
        tab = app.main.get_by_role("tab", selected=True).first
        assert "77 nodes" in app.headline.text_content()
        assert tab.evaluate("tab => getComputedStyle(tab).color") == theme_colour()
        assert app.page.get_by_role("button", name="Deploy").count() == 0
        assert app.outside_requests == []


def theme_colour():
    config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text("utf-8"))
    return f"rgb{tuple(bytes.fromhex(config['theme']['light']['primaryColor'][1:]))}"


@pytest.mark.skipif(not CHROMIUM and not os.environ.get("CI"), reason="Chromium is not on the PATH")
def test_csa_app_serves_the_dashboard_with_its_theme(installed, tmp_path):
    command = [shutil.which("csa", path=installed / "bin")]
    # A thread can run one Playwright, and the browser tests keep this thread's open.
    with (
        dashboard(command, cwd=tmp_path, PYTHONPATH=str(installed)) as server,
        ThreadPoolExecutor() as pool,
    ):
        pool.submit(visit, server.url).result()
