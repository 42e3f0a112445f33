"""Translation of the text that students see. Use `_("... {name}").format(name=...)`."""

import gettext
from pathlib import Path

_catalogue = gettext.translation(
    "relkit", Path(__file__).parent / "locale", languages=["en"], fallback=True
)


def _(message: str) -> str:
    return _catalogue.gettext(message)
