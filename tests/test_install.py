"""The wheel holds the whole product. It borrows this environment's dependencies, offline."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.browser.conftest import browser  # noqa: F401
from tests.browser.driver import App, dashboard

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


def test_csa_app_serves_the_dashboard_with_its_theme(installed, tmp_path, browser):  # noqa: F811
    command = [shutil.which("csa", path=installed / "bin")]
    with dashboard(command, cwd=tmp_path, PYTHONPATH=str(installed)) as server:
        app = App(browser, server.url).open("network")
        headline = app.headline.text_content()
        colour = app.main.get_by_role("tab", selected=True).first.evaluate(
            "tab => getComputedStyle(tab).color"
        )
        n_deploy_buttons = app.page.get_by_role("button", name="Deploy").count()
        app.context.close()
    assert "77 nodes" in headline
    assert (colour, n_deploy_buttons, app.outside_requests) == ("rgb(11, 98, 164)", 0, [])
