"""Tables on their way in and out: lists of records, or pandas frames where pandas is installed."""

import datetime
import json
import math
import sys
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, Any, TypeVar, Union

if TYPE_CHECKING:
    import pandas

Row = Mapping[str, Any]
Table = Union[Iterable[Row], "pandas.DataFrame"]
Tables = Mapping[str, Table]
"""By name. The table `settings` may also be a mapping from each setting to its value."""

RecordT = TypeVar("RecordT")


class Records(list[RecordT]):
    """A list of dictionaries, which can become a frame."""

    def to_frame(self) -> "pandas.DataFrame":
        """One column a member. `date`, and columns that end in `_date`, become pandas dates."""
        import pandas

        frame = pandas.DataFrame(list(self))
        for column in frame.columns:
            if column == "date" or column.endswith("_date"):
                frame[column] = pandas.to_datetime(frame[column])
        return frame


def rows_of(table: Table) -> list[Row]:
    pandas = sys.modules.get("pandas")
    if pandas is not None and isinstance(table, pandas.DataFrame):
        return _frame_rows(table)
    rows = list(table)
    if not all(isinstance(row, Mapping) for row in rows):
        raise TypeError("a table must be a pandas frame, or a list with a dictionary for each row")
    return rows


def _frame_rows(frame: "pandas.DataFrame") -> list[Row]:
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index()
    if not frame.columns.is_unique:
        raise ValueError(f"the frame has two columns named {frame.columns[frame.columns.duplicated()][0]!r}")
    return list(frame.to_dict("records"))


def document_of(tables: Tables) -> bytes:
    """The JSON document of several tables."""
    document = {}
    for name, table in tables.items():
        if name == "settings" and isinstance(table, Mapping):
            document[name] = rows_of({"setting": setting, "value": value} for setting, value in table.items())
        else:
            document[name] = rows_of(table)
    return json_of(document)


def json_of(value: object) -> bytes:
    return json.dumps(_plain(value), ensure_ascii=False, allow_nan=False).encode()


def text_of(value: object) -> str:
    """For a parameter or a setting. A list is joined with commas."""
    plain = _plain(value)
    if isinstance(plain, list):
        return ",".join(map(text_of, plain))
    if isinstance(plain, bool):
        return "yes" if plain else "no"
    return "" if plain is None else str(plain)


def _plain(value: Any) -> Any:
    """In the types that JSON has. What pandas calls missing is a blank cell."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Mapping):
        return {str(_plain(name)): _plain(member) for name, member in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(element) for element in value]
    pandas = sys.modules.get("pandas")
    if pandas is not None and (value is pandas.NA or value is pandas.NaT):
        return None
    if isinstance(value, float | Decimal):
        return _number(value)
    if isinstance(value, datetime.date | datetime.timedelta):
        return _time_text(value)
    if hasattr(value, "dtype") and getattr(value, "ndim", None) == 0:
        # NumPy gives a time in nanoseconds as a bare integer.
        unit = {"M": "datetime64[us]", "m": "timedelta64[us]"}.get(value.dtype.kind)
        return _plain((value.astype(unit) if unit else value).item())
    raise TypeError(f"Troth can't take the {type(value).__name__} {value!r}; give text, a number or a date")


def _number(value: float | Decimal) -> float | None:
    if math.isnan(value):
        return None
    if math.isinf(value):
        raise ValueError("Troth can't take an infinite number; leave out the row of a limit that does not bind")
    # A column of order numbers with one blank has become floats in pandas, and 1001.0 is not the id 1001.
    return int(value) if value == int(value) else float(value)


def _time_text(value: datetime.date | datetime.timedelta) -> str:
    if isinstance(value, datetime.timedelta):
        # On a calendar, a day is a working day, but 24 hours are working hours.
        return f"{value.days}d" if value == datetime.timedelta(value.days) else f"{_number(value.total_seconds())}s"
    if not isinstance(value, datetime.datetime):
        return value.isoformat()
    if value.tzinfo is not None:
        raise ValueError(f"{value} has a time zone; give the time that the site's own clock shows, without one")
    return value.isoformat(timespec="minutes").removesuffix("T00:00")
