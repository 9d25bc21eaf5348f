"""Finds a browser that can print the book and run its tests."""

import os
import shutil
from pathlib import Path

COMMANDS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
    "microsoft-edge",
    "microsoft-edge-stable",
    "msedge",
)
MAC_APPS = ("Chromium", "Google Chrome", "Microsoft Edge")
WINDOWS_FOLDERS = ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")
WINDOWS_PROGRAMS = (
    "Chromium/Application/chrome.exe",
    "Google/Chrome/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
)


def find_browser() -> str:
    """The path of Chromium, Chrome or Edge: on PATH, or where macOS and Windows install it.

    Raises
    ------
    FileNotFoundError
        If there is none.
    """
    mac = [
        folder / f"{app}.app/Contents/MacOS/{app}"
        for app in MAC_APPS
        for folder in (Path("/Applications"), Path.home() / "Applications")
    ]
    windows = [
        Path(os.environ[folder], program)
        for program in WINDOWS_PROGRAMS
        for folder in WINDOWS_FOLDERS
        if folder in os.environ
    ]
    for candidate in (*COMMANDS, *map(str, mac + windows)):
        if found := shutil.which(candidate):
            return found
    raise FileNotFoundError(
        "Found no Chromium, Google Chrome or Microsoft Edge. Install one of them, or put it on "
        f"PATH under one of these names: {', '.join(COMMANDS)}."
    )
