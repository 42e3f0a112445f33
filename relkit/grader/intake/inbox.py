"""The files in an inbox: a folder or a zip, with zips inside it too.

Archives are read in memory and never unpacked, so an entry's name cannot lead anywhere.
"""

import io
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime, tzinfo
from functools import partial
from pathlib import Path, PurePosixPath

from relkit.coursework.notebooks import MAX_BYTES
from relkit.errors import InputError, TooLargeError
from relkit.i18n import _

MAX_FILES = 20_000
MAX_TOTAL_BYTES = 4_000_000_000
_MAX_NESTING = 2
_CLUTTER = {"__macosx", ".ipynb_checkpoints", ".ds_store", "thumbs.db", "desktop.ini"}
_ZIP_ERRORS = (zipfile.BadZipFile, RuntimeError, NotImplementedError, EOFError, zlib.error, OSError)


@dataclass(frozen=True)
class Arrival:
    name: PurePosixPath  # within the inbox
    modified: float
    size: int
    _read: Callable[[], bytes]
    from_inner_zip: bool = False
    has_zone: bool = True  # a zip's times have none

    def read(self) -> bytes:
        if self.size > MAX_BYTES:
            raise TooLargeError(
                _("the file is larger than the limit of {size:g} MB").format(size=MAX_BYTES / 1e6)
            )
        try:
            return self._read()
        except _ZIP_ERRORS:
            raise InputError(
                _("the file cannot be opened: it is damaged or has a password")
            ) from None


def _tidy(name: str) -> PurePosixPath:
    text = unicodedata.normalize("NFC", name.replace("\\", "/"))
    return PurePosixPath("".join(filter(str.isprintable, text)).lstrip("/"))


def _legacy_name(raw: bytes) -> str:
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp866")  # what Russian Windows puts in a zip


def _zip_entries(
    archive: zipfile.ZipFile, folder: PurePosixPath, zone: tzinfo
) -> Iterator[Arrival]:
    for entry in archive.infolist():
        if entry.is_dir():
            continue
        is_unicode = entry.flag_bits & 0x800 or entry.filename != entry.orig_filename
        name = entry.filename if is_unicode else _legacy_name(entry.filename.encode("cp437"))
        try:
            modified = datetime(*entry.date_time, tzinfo=zone).timestamp()
        except ValueError:
            modified = 0.0
        read = partial(archive.read, entry)
        yield Arrival(folder / _tidy(name), modified, entry.file_size, read, has_zone=False)


def _file_entries(folder: Path, paths: Iterable[Path]) -> Iterator[Arrival]:
    for path in sorted(paths):
        if path.is_file() and not path.is_symlink():
            raw = path.relative_to(folder).as_posix().encode(errors="surrogateescape")
            status = path.stat()
            yield Arrival(
                _tidy(_legacy_name(raw)), status.st_mtime, status.st_size, path.read_bytes
            )


def files_in(folder: Path, *patterns: str) -> Iterator[Arrival]:
    return _file_entries(folder, (path for one in patterns for path in folder.glob(one)))


def _opened(arrivals: Iterator[Arrival], depth: int, zone: tzinfo) -> Iterator[Arrival]:
    for arrival in arrivals:
        name = arrival.name
        if _CLUTTER & {part.casefold() for part in name.parts} or name.name.startswith("._"):
            continue
        if name.suffix.lower() == ".zip" and depth < _MAX_NESTING:
            try:
                inner = zipfile.ZipFile(io.BytesIO(arrival.read()))
            except (InputError, TooLargeError, ValueError, *_ZIP_ERRORS):
                inner = None
            if inner and 0 < len(inner.infolist()) <= 1000:
                entries = _zip_entries(inner, name.with_suffix(""), zone)
                yield from _opened(
                    (replace(x, from_inner_zip=True) for x in entries), depth + 1, zone
                )
                continue
        yield arrival


def arrivals(inbox: Path, zone: tzinfo) -> list[Arrival]:
    """A zip's times carry no zone, so they are taken to be in `zone`."""
    if inbox.is_dir():
        entries = files_in(inbox, "**/*")
    elif not inbox.exists():
        message = _("{path}: there is no such folder or zip. Check its name.")
        raise InputError(message.format(path=inbox))
    elif inbox.suffix.lower() == ".ipynb":
        entries = _file_entries(inbox.resolve().parent, [inbox.resolve()])
    else:
        try:
            entries = _zip_entries(zipfile.ZipFile(inbox), PurePosixPath(), zone)
        except zipfile.BadZipFile:
            message = _("{path}: this is not a whole zip. Give a folder or a zip.")
            raise InputError(message.format(path=inbox)) from None
    found, total = [], 0
    for arrival in _opened(entries, 0, zone):
        found.append(arrival)
        total += min(arrival.size, MAX_BYTES)
        if len(found) > MAX_FILES or total > MAX_TOTAL_BYTES:
            message = _(
                "{path}: an inbox holds at most {count:,} files and {size:g} GB. Grade it in parts."
            )
            raise TooLargeError(
                message.format(path=inbox, count=MAX_FILES, size=MAX_TOTAL_BYTES / 1e9)
            )
    return found
