"""Taking what the hub offers into a student's folder. It runs with the student's own rights."""

import asyncio
import hashlib
import json
import os
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any
from urllib.parse import quote
from urllib.request import ProxyHandler, Request, build_opener

from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager

from relkit.cli.first_page import hub_parts, write_first_page
from relkit.coursework.lectures import FOLDER as LECTURES
from relkit.i18n import language

OWN_FOLDER = ".relkit"
_PAUSE_SECONDS = 4


def ask_hub(path: str, body: bytes | None = None) -> bytes:
    address = f"{os.environ['JUPYTERHUB_API_URL']}/relkit/{quote(path)}"
    headers = {"Authorization": f"token {os.environ['JUPYTERHUB_API_TOKEN']}"}
    request = Request(address, body, headers | {"Content-Type": "application/json"})
    with build_opener(ProxyHandler({})).open(request, timeout=120) as reply:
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


def _place_for(path: Path, new: str, given: str | None) -> Path:
    """Where a new version goes: over our own untouched copy, or else beside the student's."""

    def fits(place: Path) -> bool:
        is_ours = (held := _digest_of(place)) and held == given and not _was_opened(place)
        return is_ours or held == new or not os.path.lexists(place)

    marks = ("" if n == 0 else ".new" if n == 1 else f".new-{n}" for n in count())
    return next(filter(fits, (path.with_name(f"{path.stem}{x}{path.suffix}") for x in marks)))


def take_files(
    home: Path, offered: Mapping[str, str], fetch: Callable[[str], bytes], restore: bool
) -> tuple[list[Path], list[str]]:
    """`offered` gives each file's digest. With `restore`, deleted ones come back.

    Returns the current versions that lie beside the student's, and what could not be written.
    """
    record, failed = home / OWN_FOLDER / "given.json", []
    given: dict[str, tuple[str, str]] = {}  # each file's digest, and the name that it got
    with suppress(OSError, ValueError, TypeError, AttributeError):
        given = {k: (held, str(put)) for k, (held, put) in json.loads(record.read_bytes()).items()}
    before = dict(given)
    for name, listed in offered.items():
        path, earlier = home / name, given[name][0] if name in given else None
        if earlier != listed or (restore and not os.path.lexists(path)):
            try:
                new = hashlib.sha256(data := fetch(name)).hexdigest()
                if _digest_of(place := _place_for(path, new, earlier)) != new:
                    _write(place, data)
                given[name] = new, place.name
            except OSError:
                failed.append(name)
    if given != before:
        with suppress(OSError):  # without it, a file that is there is only compared again
            _write(record, json.dumps(given).encode())
    places = {Path(name): Path(name).parent / put for name, (_held, put) in given.items()}
    return [place for path, place in places.items() if place != path], failed


class HubFiles(AsyncLargeFileManager):
    """JupyterLab lists the open folder every few seconds, and that is when new files come."""

    _taking: "asyncio.Future[None] | None" = None
    _taken_at = 0.0

    def _take(self) -> None:
        home, is_first = Path(self.root_dir), not self._taken_at
        try:
            offer = json.loads(ask_hub("files/"))
            taken = take_files(home, offer["files"], lambda x: ask_hub(f"files/{x}"), is_first)
            self._taken_at = time.monotonic()
            write_first_page(home, hub_parts(home, offer["standing"], *taken))
        except OSError as error:
            self.log.warning("%s", error)

    async def catch_up(self, at_once: bool = False) -> None:
        is_due = at_once or not self._taken_at or time.monotonic() > self._taken_at + _PAUSE_SECONDS
        # A slow hub must not hold up a save; but the first page must be there to open.
        patience = 0.5 if self._taken_at else 60
        if is_due and (not self._taking or self._taking.done()):
            self._taking = asyncio.ensure_future(asyncio.to_thread(self._take))
        if self._taking:
            await asyncio.wait([self._taking], timeout=patience)

    async def get(self, path: str, *arguments: Any, **options: Any) -> Any:
        await self.catch_up()
        model = await super().get(path, *arguments, **options)  # type: ignore[no-untyped-call]
        if model["path"] == LECTURES and isinstance(model["content"], list):
            # Beside a translation, the English is there only for the hints to find their headings.
            translated = Path(self.root_dir, LECTURES, language())
            model["content"] = [
                x for x in model["content"] if not (translated / x["name"]).is_file()
            ]
        return model
