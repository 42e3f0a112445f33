import json
from datetime import datetime

import pytest

from relkit.grader.hub.hand_ins import accept
from relkit.grader.hub.record import Hub, Person
from relkit.i18n import use_language
from tests.grader.classroom import ROSTER, Classroom


class HubRoom(Classroom):
    """A course with a hub's record, and no server."""

    def __init__(self, folder):
        super().__init__(folder, ROSTER + "orlova-anna,Орлова Анна,other,3\n")
        people = {x.id: Person(x.id, x.name, "") for x in self.handouts.course.students}
        self.hub = Hub(str(folder / "site"), "owner", time_zone="Europe/Moscow", people=people)
        self.hub.save(self.root)
        self.run("release")

    def press(self, login, notebook, time="2027-03-01 12:00+03:00"):
        data = notebook if isinstance(notebook, bytes) else json.dumps(notebook).encode()
        return accept(self.root, self.hub, login, data, datetime.fromisoformat(time))


@pytest.fixture
def room(tmp_path):
    with use_language("en"):
        return HubRoom(tmp_path)
