"""Taking what the hub offers into a student's folder. It runs with the student's own rights."""

import asyncio
import hashlib
import json
import os
import time
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any
from urllib.parse import quote
from urllib.request import ProxyHandler, Request, build_opener

from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager

from relkit.cli.first_page import write_first_page

OWN_FOLDER = ".relkit"
_PAUSE_SECONDS = 3


def _ask_hub(name: str = "") -> bytes:
    address = f"{os.environ['JUPYTERHUB_API_URL']}/relkit/files/{quote(name)}"
    headers = {"Authorization": f"token {os.environ['JUPYTERHUB_API_TOKEN']}"}
    with build_opener(ProxyHandler({})).open(
        Request(address, headers=headers), timeout=30
    ) as reply:
        return bytes(reply.read())


def _digest_of(path: Path) -> str | None:
    if path.is_symlink() or not path.is_file():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _was_opened(path: Path) -> bool:
    """A notebook may then hold work in the browser that is not saved yet."""
    return (path.parent / ".ipynb_checkpoints" / f"{path.stem}-checkpoint.ipynb").exists()


def _write(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    try:
        draft.unlink(missing_ok=True)
        draft.write_bytes(data)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _place_for(path: Path, new: str, given: str | None) -> Path | None:
    """Where a new version goes: over our own untouched copy, or else beside the student's."""
    if given and _digest_of(path) == given != new and not _was_opened(path):
        return path
    marks = ("" if n == 0 else ".new" if n == 1 else f".new-{n}" for n in count())
    places = (path.with_name(f"{path.stem}{mark}{path.suffix}") for mark in marks)
    place = next(one for one in places if not os.path.lexists(one) or _digest_of(one) == new)
    return None if place.exists() else place


def take_offer(home: Path, restore: bool, ask: Any = _ask_hub) -> list[str]:
    """Returns the files that could not be written. With `restore`, deleted ones come back."""
    record, given, failed = home / OWN_FOLDER / "given.json", {}, []
    with suppress(OSError, ValueError, TypeError):
        given = dict(json.loads(record.read_bytes()))
    before = dict(given)
    for name, new in json.loads(ask()).items():
        path = home / name
        if given.get(name) != new or (restore and not os.path.lexists(path)):
            try:
                data = ask(name)
                new = hashlib.sha256(data).hexdigest()
                if place := _place_for(path, new, given.get(name)):
                    _write(place, data)
                given[name] = new
            except OSError:
                failed.append(name)
    if given != before:
        with suppress(OSError):  # without it, a file that is there is only compared again
            _write(record, json.dumps(given).encode())
    return failed


class HubFiles(AsyncLargeFileManager):
    """JupyterLab lists the open folder every few seconds, and that is when new files come."""

    _taking: "asyncio.Future[None] | None" = None
    _taken_at = 0.0

    def take(self) -> None:
        home = Path(self.root_dir)
        try:
            write_first_page(home, missing=take_offer(home, restore=not self._taken_at))
            self._taken_at = time.monotonic()
        except OSError as error:
            self.log.warning("%s", error)

    async def get(self, path: str, *arguments: Any, **options: Any) -> Any:
        is_due = not self._taken_at or time.monotonic() > self._taken_at + _PAUSE_SECONDS
        if is_due and (not self._taking or self._taking.done()):
            self._taking = asyncio.ensure_future(asyncio.to_thread(self.take))
        if self._taking:
            # A slow hub must not hold up a save; but the first page must be there to open.
            await asyncio.wait([self._taking], timeout=0.5 if self._taken_at else 60)
        return await super().get(path, *arguments, **options)  # type: ignore[no-untyped-call]
