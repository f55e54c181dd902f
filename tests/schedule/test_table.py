"""Tables as people have them."""

import csv
import io

from hypothesis import given, settings, strategies as st
import pytest

from homeassistant.exceptions import ServiceValidationError

from custom_components.tlc59xxx.lighting.curve import Curve
from custom_components.tlc59xxx.schedule.program import Anchor, Point, PointTime
from custom_components.tlc59xxx.schedule.tables.table import (
    Column,
    format_table,
    parse_table,
)

NAMES = ["Royal blue", "White", "UV"]
DAY = [("08:00", 0, 0, 0), ("13:30", 80, 45.5, 10)]


def read(table, names=NAMES):
    return [
        (str(time), *levels, *["moon"] * moon)
        for time, levels, moon in parse_table(table, [*map(Column, names)])
    ]


def refusal(table, names=NAMES):
    with pytest.raises(ServiceValidationError) as caught:
        read(table, names)
    return caught.value.translation_key, caught.value.translation_placeholders.get(
        "row"
    )


@pytest.mark.parametrize(
    "table",
    [
        "08:00\t0\t0\t0\n13:30\t80\t45.5\t10",
        "08:00,0,0,0\r\n13:30,80,45.5,10\r\n",
        "08:00, 0, 0, 0\r13:30, 80, 45.5, 10",
        "08:00, 0, 0, 0\n13:30, 80, 45,5, 10",
        '"08:00","0","0","0"\n"13:30","80","45,5","10"',
        "\ufeffsep=;\n08:00;0;0;0;\n13:30;80;45,5;10;",
        "8:00 0 0 0\n  13:30   80\xa045,5 10  ",
        "8:00 0% 0% 0%\n13:30 80 % 45,5 % 10 %",
        "8:00,0%,0%,0%\n13:30,80%,45.5%,10%",
        "8:00 AM 0 0 0\n1:30 p.m. 80 45.5 10",
        "8:00:00\u202fAM\t0\t0\t0\n1:30:00 PM\t80\t45.5\t10",
        "8am: off\n1.30pm - 80, 45.5, 10",
        "8h 0\n13h30 80 45,5 10",
        "8 Uhr;0\n13:30 Uhr;80;45,5;10",
        "08:00 0,0,0\n13:30 80,45.5,10",
        "08:00\t0, 0, 0\n13:30\t80, 45.5, 10",
        "1899-12-30 08:00:00,0,0,0\n1899-12-30 13:30:00,80,45.5,10",
        "My 90 gallon reef, 2025\n\n8:00 0 0 0\n\n\t\t\n13:30 80 45.5 10\nEnjoy!",
        "Sunrise simulation\nWeek 2\n8:00 0 0 0\n13:30 80 45.5 10",
        "White and royal blue reef\n8:00 0 0 0\n13:30 80 45.5 10",
        "Time\tCh1\tCh2\tCh3\n8:00\t0\t0\t0\n13:30\t80\t45.5\t10",
        "Time 450 6500 395\n8:00 0 0 0\n13:30 80 45.5 10",
        "Time;Blue;White;UV\n8:00;0;0;0\n13:30;80;45.5;10",
        "Time  UV  Royal blue  White\n8:00 0 0 0\n13:30 10 80 45.5",
        "UV Royal blue White\n8:00 0 0 0\n13:30 10 80 45.5",
        "Summer\nZeit;white (%);ROYAL_BLUE %;uv\n8:00;0;0;0\n13:30;45,5;80;10",
        "\tUV\tWhite\tRoyal blue\n8:00\t0\t0\t0\n13:30\t10\t45.5\t80",
        "UV,Time,White,Royal blue\n0,8:00,0,0\n10,13:30,45.5,80",
        "Time,Royal blue,White,UV,Notes\n8:00,0,0,0,dawn\n13:30,80,45.5,10,",
        ",Time,Royal blue,White,UV\n0,8:00,0,0,0\n1,13:30,80,45.5,10",
        (
            "| Time | UV | White | Royal blue |\n|--|--|--|--|\n| 8:00 | 0 | 0 | 0 |\n"
            "| 13:30 | 10 | 45.5 | 80 |"
        ),
        "[code]\n> - 8:00 0 0 0\n# 9:00 1 1 1\n> - 13:30 80 45.5 10[/code]",
    ],
)
def test_ways_to_write_one_day(table):
    assert read(table) == DAY


@pytest.mark.parametrize(
    ("typed", "time"),
    [
        ("12:00 am", "00:00"),
        ("12:15 PM", "12:15"),
        ("24:00", "24:00"),
        ("7:05:30", "07:05:30"),
        ("Noon", "12:00"),
        ("Sunrise", "sunrise"),
        ("sunrise-0:30", "sunrise-0:30"),
        ("sunrise \u2212 00:30", "sunrise-0:30"),
        ("sunset + 90 min", "sunset+1:30"),
        ("sunset+1h", "sunset+1:00"),
    ],
)
@pytest.mark.parametrize("separator", ["\t", " ", ",", "; "])
def test_times(typed, time, separator):
    assert read(separator.join([typed, "1", "2", "3"])) == [(time, 1, 2, 3)]


@pytest.mark.parametrize(
    "row", ["21:00 0.5 moon", "21:00\t.5\t0,5\t0.5\tMoon", "21:00,0.5,moon"]
)
def test_a_moon_point(row):
    assert read(row) == [("21:00", 0.5, 0.5, 0.5, "moon")]


@pytest.mark.parametrize(
    ("row", "key"),
    [
        ("25:00 1 2 3", "table_time"),
        ("8:75 1 2 3", "table_time"),
        ("13:00 pm 1 2 3", "table_time"),
        ("8.30 1 2 3", "table_time"),
        ("8 1 2 3", "table_time"),
        ("0.375\t1\t2\t3", "table_time"),
        ("sunrize 1 2 3", "table_time"),
        ("dawn 1 2 3", "table_time"),
        ("sunrise-30 1 2 3", "table_time"),
        ("sunset+13:00 1 2 3", "table_time"),
        ("9:00 1 2", "table_count"),
        ("9:00 1 2 3 4", "table_count"),
        ("9:00", "table_count"),
        ("9:00\t80\t\t", "table_count"),
        ("9:00 1,5 2", "table_count"),
        ("9:00;1;;3", "table_level"),
        ("9:00, 1, , 2, 3", "table_level"),
        ("9:00 1 2 101", "table_level"),
        ("9:00 -1 2 3", "table_level"),
        ("9:00 -1", "table_level"),
        ("9:00 nan 2 3", "table_level"),
        ("9:00 1 two 3", "table_level"),
    ],
)
def test_a_wrong_row_is_named_wherever_it_stands(row, key):
    assert refusal(f"Title\n\n8:00 0 0 0\n{row}") == (key, "4")
    assert refusal(f"{row}\n10:00 0 0 0") == (key, "1")


def test_a_comma_that_could_be_either_is_refused():
    assert refusal("8:00 0\n21:00 0,5", ["Blue", "White"]) == ("table_comma", "2")
    assert read("21:00 0,5", ["Blue"]) == [("21:00", 0.5)]
    assert read("21:00;0,5", ["Blue", "White"]) == [("21:00", 0.5, 0.5)]
    assert read("21:00,0,5", ["Blue", "White"]) == [("21:00", 0, 5)]


@pytest.mark.parametrize(
    "header", ["Time,White,Blue,UV", "Time,White,White,UV", "Time White", "Time,UV"]
)
def test_a_header_that_leaves_the_order_open_is_refused(header):
    assert refusal(f"{header}\n8:00,1,2,3") == ("table_header", "1")


def test_limits():
    rows = [f"{n // 60}:{n % 60:02} 1" for n in range(301)]
    assert len(read("\n".join(rows[:300]))) == 300
    assert refusal("\n".join(rows))[0] == "too_many_points"
    assert refusal("8:00 1\n" * 10**6)[0] == "too_many_points"
    assert refusal("8:00" + " 1" * 10**5) == ("table_time", "1")
    assert refusal("Only a title\n")[0] == "table_empty"


def test_a_name_stays_text_in_a_spreadsheet():
    names = ["=1+1", '@home, "left"', "-2", "450"]
    points = (Point(PointTime(-1800, Anchor.SUNRISE), (0.0, 1.0, 45.5, 100.0), True),)
    table = format_table(points, names)
    assert list(csv.reader(io.StringIO(table), delimiter="\t")) == [
        ["Time", "'=1+1", '\'@home, "left"', "'-2", "450"],
        ["sunrise-0:30", "0", "1", "45.5", "100", "moon"],
    ]
    assert read(table, names[::-1]) == [("sunrise-0:30", 100, 45.5, 1, 0, "moon")]


TIMES = st.builds(PointTime, st.integers(0, 86400), st.just(Anchor.CLOCK)) | st.builds(
    PointTime, st.integers(-43200, 43200), st.sampled_from(list(Anchor)[1:])
)
LEVELS = st.tuples(*[st.integers(0, 10**6).map(lambda n: n / 10**4)] * 3)


@settings(max_examples=50, derandomize=True, deadline=None)
@given(st.lists(st.builds(Point, TIMES, LEVELS, st.booleans()), min_size=1))
def test_what_is_written_reads_back(points):
    assert parse_table(format_table(points, NAMES), [*map(Column, NAMES)]) == (*points,)


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([*"\t\n ,;|\"'%-1", "8:00", "UV", "Time", "moon"])))
def test_any_text_is_read_or_refused(parts):
    try:
        points = read("".join(parts))
    except ServiceValidationError:
        return
    assert all(0 <= level <= 100 for point in points for level in point[1:4])


@pytest.mark.parametrize(
    "text",
    [
        '- {time: "09:00:00", levels: "0"}\n- {time: "11:00:00", levels: "50, 100"}',
        (
            "points:\n  - time: '09:00:00'\n    levels: '0'\n"
            "  - levels: 50,100 # noon\n    time: 11:00:00\n"
        ),
        '[{"time": "09:00", "levels": [0, 0]}, {"time": "11:00", "levels": [50, 100]}]',
    ],
)
def test_the_blueprints_points_keep_the_light_that_they_gave(text):
    columns = [Column("Blue", curve=Curve()), Column("White", curve=Curve(1))]
    assert [point.levels for point in parse_table(text, columns)] == [
        (0, 0),
        (18.4, 100),
    ]


def test_half_a_blueprint_point_is_refused():
    whole, half = "- time: '9:00'\n  levels: '1'\n", "- time: '10:00'\n"
    assert refusal(whole + half) == ("table_blueprint_point", "3")
    assert refusal(half + whole) == ("table_blueprint_point", "1")


@pytest.mark.parametrize(
    ("table", "key", "row"),
    [
        ("8:00 0\n12:00 80\n4:00 80\n7:00 0", "table_order", "3"),
        ("8:00 am 0\n6:00 80\n9:00 pm 0", "table_order", "2"),
        ("Summer\n08:00 0\n20:00 9\nWinter\n09:00 0\n17:00 5", "table_order", "5"),
        ("8:00 0\n12:00 80\nDusk off", "table_time", "3"),
    ],
)
def test_a_table_that_would_light_the_night_is_refused(table, key, row):
    with pytest.raises(ServiceValidationError) as caught:
        parse_table(table, [*map(Column, NAMES)])
    assert caught.value.translation_key == key
    assert caught.value.translation_placeholders["row"] == row


def test_rows_of_a_24_hour_clock_may_come_in_any_order():
    points = parse_table("12:00 80\n8:00 0\n20:00 0\nNight\n2:00 1", [Column("A")])
    assert [point.time.seconds // 3600 for point in points] == [12, 8, 20, 2]
