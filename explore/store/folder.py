"""A run's folder, open for writing."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from explore.store import disk, lock
from explore.store.disk import StoreError
from explore.store.documents import (
    MANIFEST,
    SUMMARY,
    Document,
    new_manifest,
    new_summary,
    read_manifest,
    read_summary,
)
from explore.store.log import Log


class RunFolder:
    """Made by `RunFolder.open`. Every failure of the disk is raised as a `StoreError`."""

    def __init__(self, path: Path, manifest: Document, log: Log) -> None:
        self.path = path
        self.manifest = manifest
        self._log = log

    @classmethod
    @contextmanager
    def open(
        cls,
        out: Path,
        name: str,
        kind: str,
        parameters: Mapping[str, Any],
        command: str,
        wait: Callable[[], object] | None = None,
    ) -> Iterator["RunFolder"]:
        """Start the run `out/name`, or go on with it.

        While another process has it, this is refused, or else `wait` is called again and again.
        """
        path = Path(out) / name
        with disk.writing(path):
            disk.make_folder(path)
        with lock.hold(path, wait):
            manifest = _claim(path, kind, parameters, command)
            read_summary(path, manifest)  # One of a newer format must not be overwritten.
            with disk.writing(path):
                disk.remove_drafts(path)
            with closing(Log(path / "log.jsonl", kind, manifest["parameters"])) as log:
                yield cls(path, manifest, log)

    def records(self) -> Iterator[Document]:
        """Stream what has been appended, oldest first."""
        return self._log.records()

    def append(self, record: Mapping[str, Any]) -> None:
        self._log.append(record)

    def write(self, relative_name: str, data: bytes | str | Iterable[bytes]) -> Path:
        """Write a file atomically and durably."""
        path = self.path / relative_name
        data = data.encode() if isinstance(data, str) else data
        disk.replace(path, [data] if isinstance(data, bytes) else data)
        return path

    def summary(self) -> Document | None:
        return read_summary(self.path, self.manifest)

    def write_summary(self, fields: Mapping[str, Any]) -> Document:
        # Even after a power cut, the summary must not claim more than the log holds.
        self._log.sync()
        summary = new_summary(fields)
        self.write(SUMMARY, _one_key_a_line(summary))
        return summary


def _claim(path: Path, kind: str, parameters: Mapping[str, Any], command: str) -> Document:
    """The manifest of the folder, which must be empty or hold this very run."""
    with disk.reading(path):
        names = {entry.name for entry in path.iterdir() if not entry.name.startswith(".")}
    if not names:
        manifest = new_manifest(kind, parameters, command)
        disk.replace(path / MANIFEST, [_one_key_a_line(manifest).encode()])
        return manifest
    way_out = "move that folder away or choose another --out"
    if MANIFEST not in names:
        raise StoreError(f"{path} holds files but no {MANIFEST}; {way_out}.")
    manifest = read_manifest(path)
    stored, wanted = {"kind": manifest["kind"], **manifest["parameters"]}, {"kind": kind}
    wanted.update(parameters)
    for key in stored | wanted:
        if stored.get(key) != wanted.get(key):
            raise StoreError(
                f"{path / MANIFEST} describes another run, whose {key} is "
                f"{json.dumps(stored.get(key))} and not {json.dumps(wanted.get(key))}; {way_out}."
            )
    return manifest


def _one_key_a_line(document: Document) -> str:
    lines = (f" {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"
