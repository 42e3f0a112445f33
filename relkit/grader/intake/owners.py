"""Whose each file is, who sent it, and which of Moodle's rows is whose.

The folder names the sender, since the instructor or Moodle gave that name. A file in it is the
sender's own work, unless it is plainly a classmate's.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from relkit.coursework.tables import folded
from relkit.grader.course.people import looks_like_person
from relkit.grader.course.roster import Student
from relkit.grader.intake.facts import HUB, Facts, File, Parcel
from relkit.grader.intake.identity import Identifier, is_alike
from relkit.grader.moodle.worksheet import Upload
from relkit.i18n import _


@dataclass
class Sighting:
    """A file in one of the parcels."""

    parcel: Parcel
    file: File
    owner: Student | None = None
    reason: str = ""  # why it has no owner
    sender: Student | None = None
    stranger: str = ""  # the sender's name, if they are not on the roster
    row: int | None = None  # the number in Moodle of whoever uploaded it

    @property
    def sent_by(self) -> str:
        """Who sent it, if that was not its owner."""
        return self.sender.name if self.sender and self.sender != self.owner else self.stranger


def _only(students: Sequence[Student]) -> Student | None:
    return students[0] if len(set(students)) == 1 else None


class Owners:
    def __init__(self, facts: Facts, students: Sequence[Student], assignment: str) -> None:
        self.identifier, self._assignment = Identifier(students, assignment), assignment
        self._rows = facts.rows
        self.sightings = [Sighting(one, file) for one in facts.parcels for file in one.files]
        self._afresh = {(x.file.name, x.file.digest) for x in self.sightings if x.parcel.inbox}
        folders: dict[object, list[Sighting]] = defaultdict(list)
        for one in self.sightings:
            folders[one.parcel.inbox, self._folder(one.file)].append(one)
        for sightings in folders.values():
            self._sort_out(sightings)
        self.participants = self._participants()

    def _folder(self, file: File) -> tuple[str, ...]:
        """The path down to the outermost folder that may be a person's."""
        if file.upload:
            return (file.upload.folder,)
        parts = file.path.parent.parts
        for is_named in (self.identifier.named, self.identifier.hinted, looks_like_person):
            for depth, part in enumerate(parts, start=1):
                if is_named(part):
                    return parts[:depth]
        return ()

    def _claimed(self, file: File) -> Student | None:
        return self.identifier.with_id(file.claim.student_id)

    def _is_personal(self, upload: Upload) -> bool:
        """A team's folder has the team's number, which may be some participant's too."""
        if upload.is_anonymous or not upload.participant:
            return upload.is_anonymous
        if row := self._rows.get(upload.participant):
            if row.group and folded(row.group) == folded(upload.sender):
                return False
            return bool(row.name) and folded(upload.sender).endswith(folded(row.name))
        return looks_like_person(upload.sender) or bool(self.identifier.named(upload.sender))

    def _sort_out(self, sightings: list[Sighting]) -> None:
        """The files of one folder."""
        first, identifier = sightings[0].file, self.identifier
        upload, folder = first.upload, self._folder(first)
        name = upload.sender if upload else folder[-1] if folder else ""
        is_personal = self._is_personal(upload) if upload else bool(folder)
        authors = [author for one in sightings if (author := self._claimed(one.file))]
        named = identifier.named(name) if is_personal else []
        hinted = identifier.hinted(name) if is_personal else []
        sender = _only(named) or _only([one for one in named or hinted if one in authors])
        is_stranger = is_personal and not (named or sender or (upload and upload.is_anonymous))
        is_stranger &= bool(upload) or (looks_like_person(name) and not hinted)
        for one in sightings:
            one.sender, one.stranger = sender, name * is_stranger
            one.row = upload.participant if upload and is_personal else None
            # With their own work there too, or several people's, they are only passing it on.
            owner = self._owner(one, passes_on=sender in authors or len(set(authors)) > 1)
            one.owner, one.reason = (None, owner) if isinstance(owner, str) else (owner, "")
        # In a folder that names nobody, the notebook tells whose the other files are.
        author = _only([one.owner for one in sightings if one.owner and not one.file.problem])
        for one in sightings if upload and author else ():
            if one.file.problem and not one.owner:
                one.owner = author

    def _owner(self, one: Sighting, passes_on: bool) -> Student | str:
        file, claimed = one.file, self._claimed(one.file)
        is_filed = one.parcel.inbox or (file.name, file.digest) not in self._afresh
        if is_filed and (filed := self.identifier.with_id(one.parcel.student)):
            one.sender, one.stranger = filed, ""
            return filed
        if one.parcel.inbox == HUB:
            one.sender, one.stranger = None, ""
            return _("{id} is no longer on the roster").format(id=one.parcel.student)
        if file.claim.assignment not in (None, self._assignment):
            message = _("it is the assignment {other:.40}, not {name}")
            return message.format(other=file.claim.assignment, name=self._assignment)
        path = file.upload.path if file.upload else file.path
        inner = PurePosixPath(*path.parts[len(self._folder(file)) :])
        if not one.sender:
            owner = self.identifier.owner(path if not file.upload or one.row else inner, file.claim)
        elif claimed == one.sender:
            owner = one.sender
        else:
            parts = [*inner.parent.parts, inner.stem]
            named = next(filter(None, map(self.identifier.named, parts)), [])
            hinted = [who for part in parts for who in self.identifier.hinted(part)]
            if one.sender in (named or hinted):
                owner = one.sender
            elif claimed and (claimed in (named or hinted) or (passes_on and not named)):
                owner = claimed
            else:
                owner = _only(named) or one.sender
        return _("it has been renamed") if file.is_renamed and owner != claimed else owner

    def _participants(self) -> dict[Student, int]:
        """Each student's number in Moodle, by the strongest evidence that settles it."""
        uploads = [one for one in self.sightings if one.row is not None and one.owner]
        unnamed = [one for one in uploads if not one.sender and not one.file.problem]
        evidence: list[set[tuple[Student | None, int | None]]] = [
            {(x.sender, x.row) for x in uploads if x.sender and x.sender == self._claimed(x.file)},
            {(one.sender, one.row) for one in uploads if one.sender},
            {(who, n) for n, row in self._rows.items() for who in self.identifier.named(row.name)},
            {(x.owner, x.row) for x in unnamed if x.owner and is_alike(x.stranger, x.owner)},
            {(one.owner, one.row) for one in unnamed if not one.stranger},
        ]
        found: dict[Student, int] = {}
        for pairs in evidence:
            alone = Counter(number for _who, number in pairs)
            # A folder with one author settles that author, before the folders with several.
            for is_strict in (True, False):
                taken = set(found.values())
                free = [
                    (who, n)
                    for who, n in pairs
                    if who not in found and n not in taken and (alone[n] == 1 or not is_strict)
                ]
                counts = Counter(part for pair in free for part in pair)
                found |= {who: n for who, n in free if who and n and counts[who] == counts[n] == 1}
        by_row = {number: who for who, number in found.items()}
        for one in uploads:
            if one.row in by_row and not one.sender:
                one.sender, one.stranger = by_row[one.row], ""
            elif one.sender and found.get(one.sender, one.row) != one.row and one.file.upload:
                one.sender, one.stranger = None, one.file.upload.sender
                one.owner = self._claimed(one.file)
                one.reason = "" if one.owner else _("it is from a namesake, in another Moodle row")
        return found
