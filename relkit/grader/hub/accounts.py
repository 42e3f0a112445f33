"""An account of the system for each person. One that relkit did not make is never taken over."""

import os
import re
import secrets
import subprocess
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import count
from pathlib import Path

from relkit.errors import InputError
from relkit.grader.course.roster import Student, latin
from relkit.grader.hub.record import Hub, Person
from relkit.i18n import _

INSTRUCTORS_GROUP = "relkit-instructors"  # of every course on the server
_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"
_UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"

Track = Callable[[list[str], str], Iterable[str]]


def system(*command: str | Path, given: str = "") -> None:
    done = subprocess.run(
        command, input=given, capture_output=True, encoding="utf-8", env={"PATH": _PATH}
    )
    if done.returncode:
        message = _("The system's {program} failed: {reason}")
        raise InputError(message.format(program=command[0], reason=done.stderr.strip()[-300:]))


def succeeds_as(account: str, *command: str | Path) -> bool:
    import pwd

    user = pwd.getpwnam(account)
    try:
        done = subprocess.run(
            command,
            capture_output=True,
            cwd="/",
            env={"PATH": _PATH},
            user=user.pw_uid,
            group=user.pw_gid,
            extra_groups=os.getgrouplist(account, user.pw_gid),
        )
    except OSError:
        return False
    return done.returncode == 0


def _home_of(account: str) -> Path | None:
    import pwd

    try:
        return Path(pwd.getpwnam(account).pw_dir)
    except KeyError:
        return None


def _is_group(name: str) -> bool:
    import grp

    try:
        return bool(grp.getgrnam(name))
    except KeyError:
        return False


def plain_name(text: str) -> str:
    return "-".join(re.findall(r"[a-z0-9]+", latin(text)))[:27].rstrip("-")


def free_login(wanted: str, taken: Collection[str] = ()) -> str:
    stem = plain_name(wanted)
    stem = stem if stem[:1].isalpha() else f"s{stem}"
    names = (stem if n == 1 else f"{stem}-{n}" for n in count(1))
    return next(x for x in names if x not in taken and not _home_of(x) and not _is_group(x))


def new_password() -> str:
    return "-".join("".join(secrets.choice(_UNMISTAKABLE) for _n in range(4)) for _m in range(3))


def enlist(hub: Hub, students: Sequence[Student], instructors: Iterable[str]) -> None:
    """Let in these, and nobody else. No login ever passes to another person."""
    wanted = {(one.id.casefold(), False): (one.id, one.name) for one in students}
    for name in instructors:
        if (name.casefold(), False) in wanted:
            message = _("{name} is a student's id. Give the instructor another name.")
            raise InputError(message.format(name=name))
        wanted[name.casefold(), True] = name, name
    ids = {who for who, _is_instructor in wanted}
    for one in hub.people.values():
        found = wanted.pop((one.id.casefold(), one.is_instructor), None)
        one.is_allowed = bool(found)
        one.id, one.name = found or (one.id, one.name)
    for (key, is_instructor), (who, name) in wanted.items():
        login = free_login(who, {*hub.people, hub.owner, *ids - {key}})
        hub.people[login] = Person(who, name, new_password(), is_instructor)


def _make(hub: Hub, account: str, *options: str) -> None:
    home = hub.home(account)
    if not _home_of(account):
        # The shell only matters to ssh, which is not for them.
        plain = ["--user-group", "--no-create-home", "--no-log-init", "--shell=/usr/sbin/nologin"]
        system("useradd", *plain, f"--home-dir={home}", *options, account)
    home.mkdir(mode=0o700, exist_ok=True)
    give(home, account)  # a home from a backup bears another server's numbers


def unmade(hub: Hub) -> list[str]:
    return [name for name in (hub.owner, *hub.people) if _home_of(name) != hub.home(name)]


def refuse_clashes(hub: Hub) -> None:
    """Only a course from another server can have any."""
    if taken := [name for name in unmade(hub) if _home_of(name) or _is_group(name)]:
        message = _(
            "This server has its own accounts or groups with names that the course needs: {names}. "
            "Rename them, with `usermod -l` and `groupmod -n`."
        )
        raise InputError(message.format(names=", ".join(taken)))


def give(folder: Path, account: str) -> None:
    import pwd

    if folder.stat().st_uid != pwd.getpwnam(account).pw_uid:
        system("chown", "--recursive", "--no-dereference", f"{account}:", folder)


def make_accounts(hub: Hub, reissued: Collection[str], track: Track) -> None:
    """A password that somebody has changed, or that is locked, stays so unless it is reissued."""
    system("groupadd", "--force", "--system", INSTRUCTORS_GROUP)
    _make(hub, hub.owner, f"--groups={INSTRUCTORS_GROUP}")
    for login in track(list(hub.people), _("Making accounts")):
        _make(hub, login)
    shadow = Path("/etc/shadow").read_text(encoding="utf-8", errors="replace")
    unset = set(re.findall(r"^([^:\n]+):!{1,2}:", shadow, re.MULTILINE))
    due = hub.people.keys() & {*unset, *reissued}
    system("chpasswd", given="".join(f"{x}:{hub.people[x].password}\n" for x in due))
