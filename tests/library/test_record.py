from datetime import UTC, datetime, timedelta, timezone

import numpy as np
import pytest

from towerwatch import InputError, Record


def test_samples_cannot_be_changed_from_either_side():
    source = np.ones((1, 3))
    record = Record(source, 10, ["A"])
    source[0, 0] = 5
    assert record["A"].tolist() == [1, 1, 1]
    with pytest.raises(ValueError, match="read-only"):
        record["A"][0] = 2


def test_start_time_becomes_utc():
    local = datetime(2024, 5, 17, 5, 20, tzinfo=timezone(timedelta(hours=2)))
    start = Record([[0.0]], 1, ["A"], start_time=local).start_time
    assert (start.hour, start.tzinfo) == (3, UTC)


def test_a_hole_in_one_channel_is_not_a_gap():
    assert Record([[1, np.nan, np.nan], [1, 1, np.nan]], 1, ["A", "B"]).gaps == [(2, 3)]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([[0.0]], 1, ["A"], None, datetime.fromisoformat("2024-01-01")), "time zone"),
        (([[0.0], [0.0]], 1, ["A", "A"]), "two channels are named 'A'"),
        (([[0.0]], 1, ["A"], None, datetime.min.replace(tzinfo=UTC)), "the year 1"),
        (([[0.0]], 0, ["A"]), "rate must be positive"),
        (([[0.0]], 1, ["A", "B"]), "2 rows"),
        (([[]], 1, ["A"]), "no samples"),
    ],
)
def test_refuses(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Record(*arguments)
