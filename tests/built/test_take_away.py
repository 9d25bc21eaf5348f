"""relib and a downloaded chapter, away from the checkout."""

import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import time
import venv
import zipfile

import nbformat
import pytest
from built_book import HTML, ROOT
from playwright.sync_api import expect

CHAPTER = HTML / "_sources" / "book" / "03-form-wall.ipynb"


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def project(tmp_path):
    """A copy of the files that make the package, as a git repository."""
    folder = tmp_path / "project"
    for name in ("relib", "book/relib_book"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, folder)
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
        run(
            "git", "-c", "user.name=test", "-c", "user.email=test@example.com", *command, cwd=folder
        )
    return folder


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_relib_runs_the_readme_and_a_chapter(project, tmp_path, route):
    empty = tmp_path / "empty"
    empty.mkdir()
    if route == "wheel":  # as a reader who has only the site
        zipfile.ZipFile(HTML / "downloads" / "notebooks.zip").extractall(empty)
        url = next(empty.glob("*.whl")).as_uri()
    else:
        url = "git+" + project.as_uri().replace("file://", "file://localhost")
    venv.create(tmp_path / "env", symlinks=os.name != "nt")
    python = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    pins = tmp_path / "pins.txt"
    pins.write_text("\n".join(re.findall(r"\S+==\S+", (ROOT / "requirements.txt").read_text())))
    install = (
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-compile",
        "-c",
        pins,
    )

    run(*install, f"relib @ {url}")
    example = re.search(
        r"```python\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), re.S
    )[1]
    more = "print(relib.__file__, relib.seismic.stored_spectrum('taft').std)"
    output = run(python, "-c", example + more, cwd=empty)
    assert "FORM" in output and str(tmp_path / "env") in output

    if route == "wheel":  # the first cell's line, in a Jupyter that knows nothing of the book
        first = nbformat.read(empty / CHAPTER.name, as_version=4).cells[0].source
        wanted = re.search(r'%pip install "(.*)"', first)[1]
        run(*install, wanted, "ipykernel", "nbconvert", cwd=empty)
    else:
        run(*install, f"relib[book] @ {url}")
        shutil.copy(CHAPTER, empty)
    path = {"PATH": f"{python.parent}{os.pathsep}{os.environ['PATH']}"}
    run(
        python,
        "-m",
        "nbconvert",
        "--execute",
        "--to=notebook",
        "--inplace",
        CHAPTER.name,
        cwd=empty,
        env=os.environ | path,
    )
    assert "data:image/webp" in (empty / CHAPTER.name).read_text(encoding="utf-8")


@pytest.fixture
def lab(tmp_path):
    """The address of a chapter in a real JupyterLab on this machine."""
    shutil.copy(CHAPTER, tmp_path)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port, token = probe.getsockname()[1], secrets.token_hex()
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        f"--port={port}",
        f"--IdentityProvider.token={token}",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    settings = tmp_path / "settings" / "@jupyterlab" / "notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    folders = {
        "JUPYTER_CONFIG_PATH": str(ROOT / "book" / "_ext" / "plain_lab"),  # as `make lab` has it
        "JUPYTERLAB_SETTINGS_DIR": str(tmp_path / "settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(tmp_path / "spaces"),
    }
    server = subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", *options], cwd=tmp_path, env=os.environ | folders
    )
    for _ in range(120):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                break
        time.sleep(0.5)
    yield f"http://127.0.0.1:{port}/lab/tree/{CHAPTER.name}?token={token}"
    server.terminate()
    server.wait(60)


def test_a_chapter_runs_in_jupyterlab_with_live_sliders(browser, lab):
    page = browser.new_page()
    page.set_default_timeout(120_000)
    page.goto(lab)
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
    )
    page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    computed = page.locator(
        ".jp-RenderedMarkdown p", has_text=re.compile(r"3\.27(6|58)")
    )  # the wall's β
    expect(computed.first).to_be_visible(timeout=60_000)
    # jupyterlab-myst would set the formulas with KaTeX, and number them in its own way.
    expect(page.locator(".jp-MarkdownCell mjx-container").first).to_be_visible()

    explorer = page.locator(".widget-vbox:has(.noUi-handle)").first
    before = explorer.locator("img").get_attribute("src")
    handle = explorer.locator(".noUi-handle").first
    at_least = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemin")
    handle.press("ArrowRight" if at_least else "ArrowLeft")
    expect(explorer.locator("img")).not_to_have_attribute("src", before, timeout=60_000)
    page.close()
