"""The server's half of the button for handing in.

The notebook goes by way of the student's own server, since the page's token for the hub dies
whenever that server stops.
"""

import asyncio
import json
from typing import Any
from urllib.error import HTTPError

from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import APIHandler
from jupyter_server.utils import url_path_join
from tornado import web

from relkit.cli.first_page import PAGE
from relkit.cli.on_hub.files import HubFiles, ask_hub
from relkit.coursework.notebooks import MAX_BYTES
from relkit.i18n import _


class HandIn(APIHandler):
    auth_resource = "contents"

    @web.authenticated
    @authorized
    async def post(self) -> None:
        try:
            answer = await asyncio.to_thread(ask_hub, "hand-in", self.request.body)
        except HTTPError as refusal:
            self.set_status(refusal.code)
            answer = refusal.read()
        if isinstance(self.contents_manager, HubFiles):
            await self.contents_manager.catch_up(at_once=True)
        self.finish(json.dumps(json.loads(answer)))


def _for_the_page() -> dict[str, Any]:
    large = _(
        "The notebook is larger than {size:g} MB. Remove large pictures from it, or clear the "
        "cells' outputs."
    )
    return {
        "firstPage": PAGE,
        "maxBytes": MAX_BYTES,
        "large": large.format(size=MAX_BYTES / 1e6),
        "label": _("Hand in"),
        "tip": _("Save this notebook, and hand it in as it is now"),
        "done": _("The work is handed in"),
        "kept": _("The receipt, and a copy of this work, go to your folder receipts."),
        "failed": _("The work is not handed in"),
        "unsure": _("The handing in is not confirmed"),
        "unanswered": _(
            "The server gave no receipt. Do not close or reload this page. Check the network, open "
            "the workbook in a new tab, then come back and press the button again. To be safe, "
            "download the notebook first."
        ),
        "reopen": _("Open in a new tab"),
        "download": _("Download the notebook"),
    }


def add_button(server: Any) -> None:
    application = server.web_app
    application.settings.setdefault("page_config_data", {})["relkit"] = _for_the_page()
    application.add_handlers(".*$", [(url_path_join(server.base_url, "relkit/hand-in"), HandIn)])
