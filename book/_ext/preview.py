"""Build one page of the book: python preview.py 03, or wall, or probability."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parents[2]
PREVIEW = "RELIB_PREVIEW"  # set in the environment of a preview's build
UNFOLLOWED = re.compile(
    r"(?:Unknown source document|reference target not found:|undefined label:|equation not found:"
    r"|local id not found in doc) (.*?)(?: \[[\w.]+\])?$"
)


def find_page(name: str) -> str:
    """The page with this chapter number or file name, such as "book/03-form-wall"."""
    files = [*ROOT.glob("book/*.*"), *ROOT.glob("book/sources/*.*")]
    pages = {path.stem: path for path in sorted(files) if path.suffix in (".ipynb", ".md")}
    for stem, path in pages.items():
        if Path(name).stem == stem or name.zfill(2) == stem.partition("-")[0] and stem[0].isdigit():
            return path.relative_to(ROOT).with_suffix("").as_posix()
    sys.exit(f"There is no page {name!r}. Give a chapter's number, or one of: {', '.join(pages)}")


def main(name: str = "") -> int:
    page = find_page(name)
    folder = ROOT / "_build" / "preview" / Path(page).name
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    toc: dict[str, object] = {"format": "jb-book", "root": page}
    if page != "book/references":
        toc["chapters"] = [{"file": "book/references"}]  # so that citations resolve
    (folder / "_toc.yml").write_text(yaml.safe_dump(toc), encoding="utf-8")
    options = ["--quiet", f"--toc={folder / '_toc.yml'}", f"--path-output={folder}"]
    # This copy of the two packages comes before any that is installed.
    path = filter(None, [str(ROOT), str(ROOT / "book"), os.environ.get("PYTHONPATH")])
    build = subprocess.run(
        [
            sys.executable,
            "-c",
            "from jupyter_book.cli.main import main; main()",
            "build",
            ROOT,
            *options,
        ],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(path), PREVIEW: "1"},
        capture_output=True,
        text=True,
    )
    plain = re.sub(r"\x1b\[[\d;]*m", "", build.stderr)
    lines = [line for line in plain.splitlines() if not line.startswith("[IPKernelApp]")]
    links = {found[1]: None for line in lines if (found := UNFOLLOWED.search(line))}
    trouble = "\n".join(line for line in lines if not UNFOLLOWED.search(line)).strip()
    if links:
        print("Links to what this page does not hold, which only `make book` can check:")
        print(*(f"  {link}" for link in links), sep="\n")
    print(trouble, file=sys.stderr)
    if not build.returncode:
        print(f"Open {folder / '_build' / 'html' / page}.html")
    return build.returncode or int(bool(re.search("WARNING|ERROR|CRITICAL", trouble)))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:2]))
