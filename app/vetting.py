"""Finds the mistakes that show only on the shaft, all together, and without the slow imports of a build."""

from collections.abc import Iterable
from copy import deepcopy
from typing import Any

from pydantic import ValidationError

from ..analysis.loading import is_loaded, load_shaft, note_places_off_shaft
from ..geometry.findings import Finding, InputError, Mistakes, Place, Problem
from ..geometry.model import Shaft
from ..geometry.rules import complete_shaft
from .job import Job

SHAPING = ("role", "d", "length", "taper", "cone", "gear", "series", "fastening", "guide")  # a step's place and size


def vetted_shaft(job: Job, *, forces: bool = True) -> tuple[Shaft, list[Finding]]:
    """Of a job that has steps."""

    def loads(shaft: Shaft, mistakes: Mistakes) -> None:
        note_places_off_shaft(shaft, job, mistakes)
        more, misplaced = Mistakes(), mistakes.concern("mount")
        if forces and is_loaded(job):
            with more.noted():
                load_shaft(shaft, job.model_copy(update={"section": ()}))
        for problem in more.problems:
            # With a mount amiss, only what is wrong with another mount is sure to be a mistake of its own.
            own = problem.place[:1] == ("mount",) and len(problem.place) > 1
            if problem not in mistakes.problems and (
                not misplaced or (own and not mistakes.concern(*problem.place[:2]))
            ):
                mistakes.problems.append(problem)

    return complete_shaft(job, loads)


def hidden_mistakes(tables: dict[str, Any], faulty: Iterable[Place]) -> list[Problem]:
    """What the rules refuse in the job once its faulty keys are left out, less what may only follow from that."""
    places = list(faulty)
    tables, entries = deepcopy(tables), {place[:2] for place in places}
    for place in places:
        if not _left_out(tables, place):
            return []
    try:
        job = Job.model_validate(tables)
        if job.step:
            vetted_shaft(job, forces=False)
    except ValidationError:
        return []
    except InputError as error:
        spoilt = {entry if entry[0] in ("step", "mount") else entry[:1] for entry in entries}
        return [p for p in error.problems if p.place and p.place[:1] not in spoilt and p.place[:2] not in spoilt]
    return []


def _left_out(tables: dict[str, Any], place: Place) -> bool:
    """Removes the key of a table or of a list's entry. False if that may move or resize a step."""
    if not place or place[0] == "format":
        return False
    table = tables.get(str(place[0]))
    if isinstance(table, list) and place[2:] and isinstance(place[1], int):
        entry, key = table[place[1]], place[2]
        if not isinstance(entry, dict) or (place[0] == "step" and (key in SHAPING or "length" not in entry)):
            return False
        entry.pop(key, None)
    elif isinstance(table, dict) and place[1:]:
        table.pop(place[1], None)
    else:
        tables.pop(str(place[0]), None)
    return True
