"""Counts that could pass for something else give the right volumes, a warning or a question."""

import pytest

from maxband.errors import InputError
from maxband.read.counts.days import days_of
from tests.counts.test_reading import read
from tests.workbooks import xlsx

QUARTERS = ("07:00", "07:15", "07:30", "07:45")
LATER = ("08:00", "08:15", "08:30", "08:45")
PLAIN = "Start,NBL,NBT"
LONG = "Site,Start,Approach,Movement,Class,Count"


def table(header, *lines, times=QUARTERS):
    """A line is the same at every time, or has its four forms between bars."""
    rows = ((time, (line.split("|") * 4)[i % 4]) for i, time in enumerate(times) for line in lines)
    return "\n".join(
        [header, *(own.replace("@", time) if "@" in own else f"{time},{own}" for time, own in rows), ""]
    )


def sheet(header, *figures, times=QUARTERS):
    return [header.split(","), *([time, *figures] for time in times)]


@pytest.mark.parametrize(
    ("content", "first"),
    [
        (table(LONG, "Oak,@,NB,Thru,Cars,90") + table(LONG, "Oak,@,NB,Thru,Cars,10", times=LATER), {"NBT": 90}),
        (table("Start,NBT Cars,NBT Lights,NBT HGV", "90,90,3|80,80,3"), {"NBT": 93}),
        (table("Start,NBT Cars,NBT Trucks,NBT Buses,NBT Heavy", "90,5,0,5|80,6,0,6"), {"NBT": 95}),
        (table("Start,Approach,Movement,Lane,Count", "NB,T,1,10", "NB,T,2,80", "NB,T,Bike,7"), {"NBT": 90}),
        (table("Start,Approach,Movement,Lane,Count", "NB,T,1,10", "NB,T,2,80", "NB,T,All,90"), {"NBT": 90}),
        (table("Start,Approach,Movement,User,Count", "NB,Thru,Car,90", "EB,Thru,Bicycle,9"), {"NBT": 90}),
        (table("Cars\n" + PLAIN, "10,90") + table("Trucks", "1,2"), {"NBL": 11, "NBT": 92}),
        (table(PLAIN + "\nCars", "10,90") + table("Bicycles", "1,2"), {"NBL": 10, "NBT": 90}),
        (table(",Bike Path,\n,Northbound,\nStart,Left,Thru", "10,90"), {"NBL": 10, "NBT": 90}),
        (table("15 Minute Counts\nPeak hour: 7:00-8:00\n" + PLAIN, "10,90"), {"NBL": 10, "NBT": 90}),
        (
            table(
                "dt_bin,Direction,Movement Type,Vehicle Classification,Number of Vehicles",
                *("NB,THRU,Car,80", "NB,THRU,WorkVan,4", "NB,THRU,PickupTruck,5", "NB,THRU,MotorizedVehicle,1"),
                "NB,RT,SingleUnitTruck,2",
            ),
            {"NBT": 90, "NBR": 2},
        ),
    ],
)
def test_it_is_read_rightly(content, first):
    count = read(content)
    assert (count.intervals[420], count.doubts) == (first, ())


def test_a_sum_with_a_slip_is_not_added():
    count = read(table("Start,NBT Cars,NBT Trucks,NBT Buses,NBT Heavy", "90,5,2,7|90,6,3,9|80,7,1,9|90,4,1,5"))
    assert [own["NBT"] for own in count.intervals.values()] == [97, 99, 88, 95]
    assert count.doubts == ("NBT heavy is 9 at 07:30, but its classes add up to 8.",)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (table("Start,NBT Cars,NBT Lights", "90,99|80,92"), "lights and cars are added, but the first may hold"),
        (table("Flow rates (veh/h)\n" + PLAIN, "40,400"), "read as the vehicles of 15 minutes"),
        (table("15 Minute Counts\n" + PLAIN, "10,90", times=["07:00", "08:00"]), "the vehicles of 60 minutes"),
        (table("All flows in PCUs\n" + PLAIN, "10,90"), "the figures are read as vehicles"),
        (
            table("Intersection: Oak\n" + PLAIN, "10,90") + table("Intersection: Elm", "1,9", times=LATER),
            "“Oak” and “Elm” are read as one",
        ),
        *(
            (table(f"{title}\n{PLAIN}", "10,90") + "08:00,9,150", "has 400 vehicles, and 07:15–08:15 has 459")
            for title in ("Peak Hour:,7:00 AM - 8:00 AM", "Peak Hour for Entire Intersection Begins at 07:00 AM")
        ),
        (
            xlsx(Cars=sheet(PLAIN, 10, 90), Peds=sheet("Start,North,South", 1, 2, times=QUARTERS[:2])),
            "the pedestrians have no line for 07:30",
        ),
        (
            xlsx(Cars=sheet(PLAIN, 10, 90), Peds=sheet("Start,North,South", 1, 2, times=["07:00", "08:00"])),
            "the pedestrians are left out",
        ),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "workbook",
)
def test_it_draws_a_warning(content, words):
    (doubt,) = read(content).doubts
    assert words in doubt


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (table(",West Side Hwy,\nStart,Left,Thru", "10,90"), "does not say which way"),
        (table(",I-5 NB Ramp,\n,East,\nStart,Left,Thru", "10,90"), "may not be the way in which traffic arrives"),
        (table(",North Leg Exiting,\nStart,Left,Thru", "10,90"), "may not be the way in which traffic arrives"),
        (table(",Northbound,,Eastbound Bike Lane,\nStart,L,T,L,T", "10,90,1,2"), "people or bicycles"),
        (table("Start,Category,NBL,NBT", "Bicycles,10,90"), "by `Bicycles` no motor vehicles"),
        (table("Job,12,Type,Bicycles\n" + PLAIN, "10,90"), "by `Bicycles` no motor vehicles"),
        (xlsx(Oak=sheet(PLAIN + ",West Leg Peds", 10, 90, "=1+9")), "formula with no stored value"),
        (xlsx(Cars=sheet(PLAIN, 10, 90), Trucks=sheet("Start,1,2", 1, 2)), "no column is known"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "workbook",
)
def test_it_is_asked_about(content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def test_a_weekday_in_a_title_counts():
    with pytest.raises(InputError, match="the count has `Saturday`"):
        read(table("Day: Saturday\n" + PLAIN, "10,90"), days=days_of("Tue-Thu"))
