"""The hub's address, and the two ports after it, on which its parts talk to each other."""

import re
import socket

from relkit.errors import InputError
from relkit.foreign import in_our_language
from relkit.grader.hub.record import Hub
from relkit.i18n import _


def read_address(text: str) -> tuple[str, int]:
    found = re.fullmatch(r"(?:([\w.-]+|\[[\da-fA-F:]+\]):)?(\d{1,5})", text, re.ASCII)
    if not found or not 0 < int(found[2]) <= 65533:
        message = _("Cannot listen on {text!r:.60}. Write a port from 1 to 65533, or HOST:PORT.")
        raise InputError(message.format(text=text))
    return found[1] or Hub.host, int(found[2])


def refuse_taken(hub: Hub) -> None:
    """JupyterHub would take another program on its port for its own proxy, and report success."""
    for step, host in enumerate((hub.host.strip("[]"), Hub.host, Hub.host)):
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            socket.create_server((host, hub.port + step), family=family).close()
        except OSError as error:
            message = _("Cannot listen on {address}: {reason}. Choose another with --listen.")
            reason = in_our_language(str(error.strerror).partition(" (")[0])
            raise InputError(
                message.format(address=f"{host}:{hub.port + step}", reason=reason)
            ) from None
