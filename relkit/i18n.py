"""Translation of the text that students see. Use `_("... {name}").format(name=...)`.

The catalogues are gettext's .po files under locale/LANGUAGE/. They are read as they are, so there
is no compiled copy to go stale.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from relkit.errors import InputError

LANGUAGES = ("en", "ru")

_language = "en"


@cache
def catalogue(code: str) -> Mapping[str, str]:
    from babel.messages.pofile import read_po

    texts: dict[str, str] = {}
    for path in sorted((Path(__file__).parent / "locale" / code).glob("*.po")):
        with path.open("rb") as file:
            messages = [message for message in read_po(file) if message.id and message.string]
        texts |= {str(message.id): str(message.string) for message in messages}
    return texts


def _(message: str) -> str:
    return message if _language == "en" else catalogue(_language).get(message, message)


def language() -> str:
    return _language


def set_language(code: str) -> None:
    global _language
    if code not in LANGUAGES:
        raise InputError(f"The language must be {' or '.join(LANGUAGES)}, not {code!r:.40}.")
    _language = code


@contextmanager
def use_language(code: str) -> Iterator[None]:
    before = _language
    set_language(code)
    try:
        yield
    finally:
        set_language(before)
