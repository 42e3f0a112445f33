"""Words that reach us in English: the system's, a library's, or a confined process's."""

import re
from functools import cache

from relkit.i18n import _, language, later

_SYSTEM = (
    later("No such file or directory"),
    later("Permission denied"),
    later("Operation not permitted"),
    later("Address already in use"),
    later("Cannot assign requested address"),
    later("Operation not supported"),
    later("Function not implemented"),
    later("File exists"),
    later("Is a directory"),
    later("Not a directory"),
    later("Directory not empty"),
    later("File name too long"),
    later("File too large"),
    later("No space left on device"),
    later("Disk quota exceeded"),
    later("Read-only file system"),
    later("Device or resource busy"),
    later("Input/output error"),
    later("Invalid argument"),
    later("Too many open files"),
    later("Too many levels of symbolic links"),
    later("Cannot allocate memory"),
    later("Resource temporarily unavailable"),
)
_TOML = (
    later("Invalid statement"),
    later("Invalid value"),
    later("Invalid date or datetime"),
    later("Invalid hex value"),
    later("Invalid initial character for a key part"),
    later("Expected newline or end of document after a statement"),
    later("Expected '=' after a key in a key/value pair"),
    later("Expected ']' at the end of a table declaration"),
    later("Expected ']]' at the end of an array declaration"),
    later('Expected "{sign}"'),
    later("Cannot overwrite a value"),
    later("Cannot declare ({key}) twice"),
    later("Cannot redefine namespace ({key})"),
    later("Cannot mutate immutable namespace ({key})"),
    later("Duplicate inline table key '{key}'"),
    later("Illegal character '{sign}'"),
    later("Found invalid character '{sign}'"),
    later("Unclosed array"),
    later("Unclosed inline table"),
    later("Unterminated string"),
    later("Unescaped '\\' in a string"),
    later("at line {line}, column {column}"),
    later("at end of document"),
)
_TABLES = (
    later("field larger than field limit"),
    later("file is not a database"),
    later("database is locked"),
    later("database disk image is malformed"),
    later("database or disk is full"),
    later("unable to open database file"),
    later("attempt to write a readonly database"),
    later("disk I/O error"),
    later("no such table"),
)
# A process that fails halfway through shutting itself in may no longer read a catalogue.
_CONFINING = (
    later("confinement needs Linux; on Windows, use WSL2"),
    later("Landlock is missing or switched off"),
    later("libseccomp is missing; install the package libseccomp2"),
    later("the seccomp filter was refused"),
    later("there is a seccomp filter only for {first} and {second}"),
    later("a library has started a thread, which would stay free"),
    later("prctl failed"),
    later("capset failed"),
    later("could read a file"),
    later("could write a file"),
    later("could make a socket"),
    later("could start a process"),
    later("could signal a process"),
    later("could lift its limits"),
    later("could not read Python's libraries"),
    later("could not write in its own folder"),
)


@cache
def _pattern(phrase: str) -> re.Pattern[str]:
    """A whole clause only, so that a longer English sentence is not left half translated."""
    words = re.sub(r"\\\{(\w+)\\\}", r"(?P<\1>.+?)", re.escape(phrase))
    return re.compile(rf"(?<!\w){words}(?=[,:)]|\.(?!\w)| \(|$)")


def in_our_language(text: str) -> str:
    """The text with every known phrase in it translated. The rest stays as it is."""
    if language() == "en":
        return text
    for phrase in (*_SYSTEM, *_TOML, *_TABLES, *_CONFINING):
        for found in reversed(list(_pattern(phrase).finditer(text))):
            ours = _(phrase).format(**found.groupdict())
            text = text[: found.start()] + ours + text[found.end() :]
    return text
