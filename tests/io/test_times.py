"""Times as people write them."""

import pytest

from seaway import InputError
from seaway.io.times import parse_time


@pytest.mark.parametrize(
    "text",
    [
        *("2023/01/31 18:00", "31 Jan 2023 6 pm", "January 31, 2023 18:00 UTC", "31/01/2023 18:00"),
        *(
            "01/31/2023 18:00",
            "31.01.2023 18:00",
            "2023-01-31 20:00 UTC+2",
            "2023-1-31 13:00 -0500",
        ),
        *("2023-01-31 19:00 Europe/Berlin", "2023-01-31t18:00z", "31 Jan 2023 20:00 UT+2"),
    ],
)
def test_a_time(text):
    assert parse_time(text) == parse_time("2023-01-31T18:00")


@pytest.mark.parametrize(
    "text",
    [
        *("01/02/2023", "31/01/23", "January 2023", "18:00", "2023", "2023-13-01", "44957", ""),
        *("2023-01-31 06.30", "2023-01-31+02:00", "31 Jan 2023 06:00 CET+1"),
        *("2023-01-31T06:00Z Europe/Berlin", "2023-01-31 06:00 America/Argentina"),
        *("2023-01-31 18:00 CST", "2023-10-29 02:30 Europe/Berlin", "2023-01-31 Europe/Nowhere"),
    ],
)
def test_a_time_that_could_be_two_is_refused(text):
    with pytest.raises(InputError, match="is not a time"):
        parse_time(text)
