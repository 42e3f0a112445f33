"""The hub starts this with the course's language, and its folder or, for a student, none."""

import os
import sys
import tempfile
from pathlib import Path

from relkit.cli import skip_slow_imports
from relkit.cli.first_page import PAGE
from relkit.cli.lab import DEFAULTS, SERVED_COURSE, prepare_jupyter
from relkit.coursework.catalogue import CUSTOM, use_custom_folder
from relkit.i18n import set_language


def main(code: str, course: str, *options: str) -> None:
    skip_slow_imports()
    set_language(code)
    from jupyterhub.singleuser.extension import JupyterHubSingleUser
    from traitlets.config import Config

    from relkit.cli.on_hub.button import add_button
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
    config.ServerApp.terminado_settings = {"shell_command": ["bash"]}  # a login would reset PATH
    config.LanguageServerManager.autodetect = False  # it starts Node.js to look for them
    # Any user can listen in on a kernel's TCP ports. For the same reason the debugger is off.
    config.KernelManager.transport = "ipc"
    with tempfile.TemporaryDirectory() as sockets:  # their paths must be short
        os.environ["JUPYTER_RUNTIME_DIR"] = sockets
        server = JupyterHubSingleUser.initialize_server(list(options), config=config)
        if not course:
            add_button(server)
        server.start()


if __name__ == "__main__":
    main(*sys.argv[1:])
