"""The manifest and the summary: how they are made, and how they are read back."""

import json
import os
import platform
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from explore import __version__
from explore.store.disk import StoreError, reading
from explore.store.shapes import manifest_shape, misfit, summary_shape

VERSION = 1
MANIFEST = "manifest.json"
SUMMARY = "summary.json"
_RUN_FORMAT = "hop-synthesis/run"
_SUMMARY_FORMAT = "hop-synthesis/summary"

Document = dict[str, Any]


def new_manifest(kind: str, parameters: Mapping[str, Any], command: str) -> Document:
    from importlib.metadata import PackageNotFoundError, version

    versions = {"hop-synthesis": __version__, "python": platform.python_version()}
    for library in ("numba", "numpy", "ortools"):
        with suppress(PackageNotFoundError):
            versions[library] = version(library)
    return {
        "format": _RUN_FORMAT,
        "version": VERSION,
        "kind": kind,
        "parameters": dict(parameters),
        "command": command,
        "started": _now(),
        "versions": versions,
        "machine": {
            "system": platform.system(),
            "processor": _processor(),
            "cores": os.cpu_count() or 1,
        },
    }


def new_summary(fields: Mapping[str, Any]) -> Document:
    return {"format": _SUMMARY_FORMAT, "version": VERSION, **fields, "updated": _now()}


def read_manifest(folder: Path) -> Document:
    path = folder / MANIFEST
    way_out = "restore it from a copy, or move its folder away to start the run afresh"
    with reading(path):
        manifest = parse(path.read_bytes(), path, _RUN_FORMAT, way_out)
    return _shaped(manifest, manifest_shape(manifest.get("kind")), path, way_out)


def read_summary(folder: Path, manifest: Document) -> Document | None:
    path = folder / SUMMARY
    way_out = "delete it, and the run's command will make it again"
    with reading(path):
        if not path.exists():
            return None
        summary = parse(path.read_bytes(), path, _SUMMARY_FORMAT, way_out)
    return _shaped(summary, summary_shape(manifest), path, way_out)


def parse(data: bytes, path: Path, format_name: str, way_out: str) -> Document:
    """A JSON object of the named format, in a version that this release reads."""
    try:
        document = json.loads(data)
    except (ValueError, RecursionError):
        raise StoreError(f"{path} is damaged (it is not JSON); {way_out}.") from None
    if not isinstance(document, dict) or document.get("format") != format_name:
        raise StoreError(f"{path} is damaged (its format is not {format_name}); {way_out}.")
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise StoreError(f"{path} is damaged (it has no valid version); {way_out}.")
    if version > VERSION:
        raise StoreError(
            f"{path} has format version {version}, newer than the version {VERSION} that this "
            "release reads; upgrade hop-synthesis or use another folder."
        )
    return document


def _shaped(document: Document, shape: Document, path: Path, way_out: str) -> Document:
    if place := misfit(document, shape):
        raise StoreError(f"{path} is damaged ({place[1:]} is missing or invalid); {way_out}.")
    return document


def _now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _processor() -> str:
    with suppress(OSError), open("/proc/cpuinfo", errors="replace") as lines:
        for line in lines:
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.machine()
