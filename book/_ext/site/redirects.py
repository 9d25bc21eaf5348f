"""Keeps released addresses working: the ten-chapter book's, and those in the API reference."""

import json
import shutil
from pathlib import Path

from sphinx.application import Sphinx

from relib._moved import MOVED as MOVED_MODULES

MOVED = {
    "02-form-wall": "03-form-wall",
    "03-simulation": "04-simulation",
    "04-web-stiffener": "05-web-stiffener",
    "05-load-combination": "07-load-combination",
    "06-calibration": "08-calibration",
    "07-truss": "10-truss",
    "08-elasto-plastic": "11-elasto-plastic",
    "09-ground-motion": "12-ground-motion",
    "10-optimum-reliability": "13-optimum-reliability",
}
# Only a script can carry the fragment over. The address is relative, so it works from file://.
PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<title>This chapter has moved</title>
<link rel="canonical" href="{new}.html">
<script>location.replace("{new}.html" + location.search + location.hash)</script>
<noscript><meta http-equiv="refresh" content="0; url={new}.html"></noscript>
<p>This chapter has <a href="{new}.html">a new address</a>.</p>
</html>
"""
# A name that is not on this page of the reference may have moved, or be on the other page.
FORWARD_API = """addEventListener("DOMContentLoaded", () => {
  const [anchor, kind = "", name] = location.hash.match(/^#(module-)?(relib\\..*)/) ?? [];
  if (!anchor || document.getElementById(anchor.slice(1))) return;
  const moved = %s;
  const old = Object.keys(moved).find(path => (name + ".").startsWith(path + "."));
  if (old) location.replace("api-support.html#" + kind + moved[old] + name.slice(old.length));
});"""


def write_redirects(app: Sphinx, error: Exception | None) -> None:
    """Each old page leads to the new one, and each old download is the new notebook."""
    pages, downloads = Path(app.outdir, "book"), Path(app.outdir, "_sources", "book")
    for old, new in MOVED.items():
        if error is None and f"book/{new}" in app.env.found_docs:
            (pages / f"{old}.html").write_text(PAGE.format(new=new), encoding="utf-8")
            shutil.copy(downloads / f"{new}.ipynb", downloads / f"{old}.ipynb")


def forward_api(app: Sphinx, page: str, *_: object) -> None:
    if page in ("book/api", "book/api-support") and "book/api-support" in app.env.found_docs:
        longest_first = sorted(MOVED_MODULES.items(), key=lambda pair: -len(pair[0]))
        moved = {old: new for old, new in longest_first if new.startswith("relib_book")}
        app.add_js_file(None, body=FORWARD_API % json.dumps(moved))


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("build-finished", write_redirects, priority=900)  # after the editions
    app.connect("html-page-context", forward_api)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
