"""Fails, and says why, unless this Python has the versions in requirements.txt."""

import importlib
import pathlib
import sys


def release(version: str) -> list[int]:
    return [int(part) for part in version.split(".")[:2]]


for requirement in pathlib.Path(__file__).with_name("requirements.txt").read_text().split():
    name, least = requirement.split(">=")
    try:
        version = importlib.import_module(name).__version__
    except ImportError as error:
        sys.exit(f"python3 cannot import {name}: {error}")
    if release(version) < release(least):
        sys.exit(f"python3 has {name} {version}, but {least} or later is needed")
