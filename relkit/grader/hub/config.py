"""What a course's jupyterhub_config.py calls: JupyterHub's own parts, set up for the course."""

import os
import pwd
import resource
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from jupyterhub.auth import PAMAuthenticator
from jupyterhub.spawner import LocalProcessSpawner
from traitlets import Instance

from relkit.errors import InputError, RelkitError
from relkit.grader.hub.accounts import succeeds_as, unmade
from relkit.grader.hub.ports import refuse_taken
from relkit.grader.hub.record import Hub, hub_of
from relkit.grader.hub.routes import routes
from relkit.i18n import _, set_language

_MAX_THREADS = 400  # of one student
_MAX_FILE_BYTES = 500_000_000
_START_SECONDS = 300  # a whole class logs in at the bell


class CourseAuthenticator(PAMAuthenticator):  # type: ignore[misc]
    root = Instance(Path).tag(config=True)

    async def authenticate(self, handler: Any, data: dict[str, str]) -> Any:
        login = self.normalize_username(data["username"].casefold())
        if login not in self.allowed_users:
            return None  # or the form would serve to guess root's password
        password = data["password"]
        return await super().authenticate(handler, {"username": login, "password": password})

    def get_handlers(self, app: Any) -> list[Any]:
        return [*super().get_handlers(app), *routes(self.root)]


class CourseSpawner(LocalProcessSpawner):  # type: ignore[misc]
    """A student runs the pack as themselves; an instructor, all relkit as the course's owner."""

    root = Instance(Path).tag(config=True)
    course_hub = Instance(Hub).tag(config=True)

    @property
    def gets_course(self) -> bool:
        hub = self.course_hub
        return bool(hub.shares_course and hub.people[self.user.name].is_instructor)

    @property
    def _account(self) -> str:
        return str(self.course_hub.owner if self.gets_course else self.user.name)

    @property
    def _python(self) -> Path:
        return Path(sys.executable if self.gets_course else self.course_hub.students_python)

    async def start(self) -> Any:
        self.cmd = [str(self._python), "-I", "-m", "relkit.cli.on_hub", self.course_hub.language]
        self.cmd.append(str(self.root) if self.gets_course else "")
        return await super().start()

    def user_env(self, env: dict[str, str]) -> dict[str, str]:
        return env | {
            "USER": self._account,
            "HOME": pwd.getpwnam(self._account).pw_dir,
            "SHELL": "/bin/bash",
            "PATH": f"{self._python.parent}:/usr/local/bin:/usr/bin:/bin",
            "LANG": "C.UTF-8",
            "TZ": self.course_hub.time_zone,
            "OPENBLAS_NUM_THREADS": "1",  # or each kernel takes a thread and a buffer for each core
        }

    def make_preexec_fn(self, name: str) -> Callable[[], None]:
        become_user = super().make_preexec_fn(self._account)
        limits = {
            resource.RLIMIT_DATA: self.mem_limit,
            resource.RLIMIT_NPROC: _MAX_THREADS,
            resource.RLIMIT_FSIZE: _MAX_FILE_BYTES,
        }
        limits = {} if self.gets_course else {k: most for k, most in limits.items() if most}

        def prepare() -> None:
            os.umask(0o077)
            for kind, most in limits.items():
                resource.setrlimit(kind, (most, most))
            become_user()

        return prepare


def _end_leftovers(spawner: CourseSpawner) -> None:
    """What a student left running in the background stops with their server."""
    if spawner.user.name in spawner.course_hub.people and not spawner.gets_course:
        succeeds_as(spawner.user.name, "sh", "-c", "kill -s KILL -- -1")


def _stop_idle_servers(c: Any, seconds: float) -> None:
    often = max(1, min(300, round(seconds / 6)))
    c.JupyterHub.last_activity_interval = often
    command = [sys.executable, "-m", "jupyterhub_idle_culler", f"--timeout={round(seconds)}"]
    command += [f"--cull-every={often}"]
    c.JupyterHub.services = [{"name": "idle-culler", "command": command}]
    scopes = ["list:users", "read:users:activity", "read:servers", "delete:servers"]
    c.JupyterHub.load_roles = [{"name": "culler", "scopes": scopes, "services": ["idle-culler"]}]
    # A closed notebook's kernel keeps its memory, though its owner may be busy in another.
    c.Spawner.args = [f"--MappingKernelManager.cull_idle_timeout={round(seconds)}"]


def _ready_hub(root: Path) -> Hub:
    hub = hub_of(root)
    set_language(hub.language)
    if unmade(hub) or not hub.students_python.exists():
        raise InputError(_("The hub is not fully set up on this server. Run `relkit hub` again."))
    if not hub.proxy_file.exists():  # or the hub will stop the proxy that it left behind
        refuse_taken(hub)
    return hub


def configure(c: Any, root: Path, idle_minutes: float = 60) -> None:
    root = root.resolve()
    try:
        hub = _ready_hub(root)
    except RelkitError as error:
        sys.exit(str(error))  # JupyterHub would log an error, and start with no settings

    c.JupyterHub.bind_url = hub.address
    c.ConfigurableHTTPProxy.api_url = f"http://127.0.0.1:{hub.port + 1}"
    c.JupyterHub.hub_bind_url = f"http://127.0.0.1:{hub.port + 2}"
    os.environ.setdefault("NODE_PATH", "/usr/share/nodejs")  # only Debian's Node.js looks there
    c.JupyterHub.db_url = f"sqlite:///{hub.state / 'jupyterhub.sqlite'}"
    c.JupyterHub.upgrade_db = True
    c.JupyterHub.cookie_secret_file = str(hub.state / "cookie-secret")
    c.ConfigurableHTTPProxy.pid_file = str(hub.proxy_file)
    c.JupyterHub.template_paths = [str(Path(__file__).with_name("templates"))]
    c.JupyterHub.template_vars = {"_": lambda _user: _}  # the hub calls what it is given

    c.JupyterHub.authenticator_class = CourseAuthenticator
    c.CourseAuthenticator.root = root
    c.Authenticator.allowed_users = set(hub.logins.values())
    c.Authenticator.blocked_users = hub.people.keys() - hub.logins.values()  # ends their sessions
    c.Authenticator.allow_existing_users = False
    c.Authenticator.username_map = hub.logins

    c.JupyterHub.spawner_class = CourseSpawner
    c.CourseSpawner.root, c.CourseSpawner.course_hub = root, hub
    c.Spawner.env_keep = []
    c.Spawner.disable_user_config = True
    c.Spawner.http_timeout = _START_SECONDS
    c.Spawner.post_stop_hook = _end_leftovers
    if idle_minutes:
        _stop_idle_servers(c, idle_minutes * 60)
