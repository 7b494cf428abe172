"""Which document bears a move's reference: a purchase line has it in its note, and a production as its reference."""

from collections.abc import Sequence

from troth.connect import REFERENCE
from troth_tryton.session import Session

FIELDS = {"purchase.line": "note", "production": "reference"}


def bearers(session: Session, model: str, references: Sequence[str]) -> dict[str, int]:
    """The record of each, in any state. A copy of a document has the original's reference too, and does not count."""
    field = FIELDS[model]
    found: dict[str, int] = {}
    for first in range(0, len(references), 200):  # SQLite bounds the depth of an expression.
        domain = ["OR", *((field, "like", f"%{own}%") for own in references[first : first + 200])]
        for row in session.read(model, domain, field):
            for reference in REFERENCE.findall(row[field])[:1]:
                found[reference] = min(row["id"], found.get(reference, row["id"]))
    return found


def references_of(session: Session, model: str, records: Sequence[int]) -> dict[int, str]:
    """For those of the records that bear one."""
    field = FIELDS[model]
    rows = session.read(model, [("id", "in", records), (field, "like", "%troth-%")], field)
    references = [reference for row in rows for reference in REFERENCE.findall(row[field])]
    return {record: reference for reference, record in bearers(session, model, references).items()}
