"""grades/ASSIGNMENT.csv: a row for each student on the roster."""

from collections.abc import Sequence

from relkit.grader.roster import csv_bytes
from relkit.grader.standing import Standing


def _plain(points: float) -> float:
    return int(points) if points == int(points) else round(points, 2)


def row_of(standing: Standing) -> dict[str, object]:
    student, grades = standing.student, standing.grades
    comments = (f"{standing.titles.get(k, k)}: {text}" for k, text in grades.comments.items())
    return {
        "student_id": student.id,
        "name": student.name,
        "group": student.group,
        "variant": student.variant,
        "status": standing.status,
        "score": _plain(grades.score),
        "max_score": _plain(standing.max_score),
        "auto_score": _plain(grades.auto_score),
        "auto_max": _plain(standing.auto_max),
        **{
            name: _plain(item.score)
            if item and (item.has_hand_mark or not item.awaits_hand)
            else ""
            for name, item in ((name, grades.items.get(name)) for name in standing.points)
        },
        "to_mark_by_hand": " ".join(standing.awaits_hand),
        "comments": " | ".join(comments),
        "notes": " ".join(standing.notes),
        "file": standing.file,
    }


def table_bytes(standings: Sequence[Standing]) -> bytes:
    rows = [row_of(standing) for standing in standings]
    return csv_bytes(list(rows[0]), [list(row.values()) for row in rows])
