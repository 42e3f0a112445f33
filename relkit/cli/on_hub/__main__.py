"""The hub starts this with the course's language, and its folder or, for a student, none."""

import os
import sys
import tempfile
from pathlib import Path

from relkit.cli import skip_slow_imports
from relkit.cli.first_page import PAGE
from relkit.cli.lab import DEFAULTS, SERVED_COURSE, prepare_jupyter
from relkit.coursework.catalogue import CUSTOM, use_custom_folder
from relkit.coursework.notebooks import MAX_BYTES
from relkit.i18n import _, set_language


def _button_texts() -> dict[str, str]:
    return {
        "label": _("Hand in"),
        "tip": _("Save this notebook, and hand it in as it is now"),
        "done": _("The work is handed in"),
        "kept": _("The receipt is also in your folder receipts."),
        "failed": _("The work is not handed in"),
        "unanswered": _(
            "The server gave no receipt. Save the notebook, reload the page and press the button "
            "again. If the notebook cannot be saved, download it first."
        ),
        "large": _("the file is larger than the limit of {size:g} MB").format(size=MAX_BYTES / 1e6),
    }


def main(code: str, course: str, *options: str) -> None:
    skip_slow_imports()
    set_language(code)
    from jupyterhub.singleuser.extension import JupyterHubSingleUser
    from traitlets.config import Config

    from relkit.cli.on_hub.files import OWN_FOLDER, HubFiles

    config, folder = Config(), Path(course) if course else Path.home()
    os.chdir(folder)
    os.environ["JUPYTERHUB_DEFAULT_URL"] = f"/lab/tree/{PAGE}"
    if course:
        os.environ[SERVED_COURSE] = course
        use_custom_folder(folder / CUSTOM)
        prepare_jupyter("hub", "course")
    else:
        use_custom_folder(folder / OWN_FOLDER / CUSTOM)
        prepare_jupyter("hub")
        os.environ["JUPYTER_PATH"] = str(DEFAULTS / "hub")
        config.ServerApp.contents_manager_class = HubFiles
        button = _button_texts() | {"maxBytes": MAX_BYTES}
        config.ServerApp.tornado_settings = {"page_config_data": {"relkitHandIn": button}}
    config.ServerApp.terminado_settings = {"shell_command": ["bash"]}  # a login would reset PATH
    config.LanguageServerManager.autodetect = False  # it starts Node.js to look for them
    # Any user can listen in on a kernel's TCP ports. For the same reason the debugger is off.
    config.KernelManager.transport = "ipc"
    with tempfile.TemporaryDirectory() as sockets:  # their paths must be short
        os.environ["JUPYTER_RUNTIME_DIR"] = sockets
        JupyterHubSingleUser.initialize_server(list(options), config=config).start()


main(*sys.argv[1:])
