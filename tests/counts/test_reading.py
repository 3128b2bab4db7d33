"""Each form of a count gives what its clean twin gives, or a message that names the cause."""

import io
from datetime import time

import pytest
from openpyxl import Workbook

from maxband.errors import InputError
from maxband.read.counts.file import CountFile
from maxband.tables.layout import Layout
from maxband.tables.table import TableFile

TIMES = ("11:30", "11:45", "12:00", "12:15", "12:30", "12:45", "13:00")
CLEAN = {690 + 15 * i: {"NBL": 10 + i, "NBT": 100 + i, "SBT": 200 + i, "SBR": 20 + i} for i in range(7)}
ONE_ROW = "Time,NBL,NBT,SBT,SBR"


def table(header=ONE_ROW, line="{time},{l},{t},{s},{r}", times=TIMES):
    """`l9` and the like are 9 fewer, for a class of 9 beside them."""
    lines = (
        line.format(
            time=time,
            l=10 + i,
            t=100 + i,
            s=200 + i,
            r=20 + i,
            l9=1 + i,
            t9=91 + i,
            s9=191 + i,
            r9=11 + i,
            nb=110 + 2 * i,
            sb=220 + 2 * i,
            all=330 + 4 * i,
            ts=300 + 2 * i,
        )
        for i, time in enumerate(times)
    )
    return "\n".join([header, *lines]) + "\n"


def read(content, sheet=None, layout=None, **options):
    file = TableFile(content.encode() if isinstance(content, str) else content, "count", layout or Layout())
    return CountFile(file, sheet).count(**options)


def workbook(**sheets):
    book, file = Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            cells = line.split(",")
            sheet.append([int(c) if c.isdigit() else time.fromisoformat(c) if ":" in c else c for c in cells])
    book.save(file)
    return file.getvalue()


ENDS = (*TIMES[1:], "13:15")
HALVES = ("11:30 AM", "11:45 am", "12:00 PM", "12:15 p.m.", "12:30PM", "12:45 PM", "1:00 PM")
CARS, NINES = table(line="{time},{l9},{t9},{s9},{r9}"), table(line="{time},9,9,9,9")
SECOND_DAY = table("Date," + ONE_ROW, "3/4/2026,{time},1,1,1,1").partition("\n")[2]
TWO_DAYS = table("Date," + ONE_ROW, "3/3/2026,{time},{l},{t},{s},{r}") + SECOND_DAY
TWO_ROWS = ",Northbound,,Southbound,\nStart,Left,Thru,Thru,Right"
BY_LINE = "{time},NB,Left,{l}\n{time},NB,Thru,{t}\n{time},SB,Thru,{s}\n{time},SB,Right,{r}"
TWINS = {
    "clean": table(),
    "other order": table("SBR,NBT,Start,NBL,SBT", "{r},{t},{time},{l},{s}"),
    "words": table("Interval start,NB Left,Northbound Thru,S/B straight,SBRight"),
    "two rows": table("Count at Oak Street\n,Northbound,,Southbound,\nTime,L,T,T,R"),
    "from": table(",From South,,From the North,\nStart Time,Left,Thru,Thru,Right"),
    "legs": table("Leg,South Leg,,North Leg,\nDirection,Northbound,,Southbound,\nStart,Left,Thru,Thru,Right"),
    "streets over": table(",North Street,,I-5 NB Ramp,\n,Northbound,,Southbound,\nTime,Left,Thru,Thru,Right"),
    "streets beside": table(",West St Northbound,,Bike Path From North,\nTime,LT,TH,TH,RT"),
    "lanes": table(",NORTHBOUND,,SOUTHBOUND,\nLanes,1,2,2,0\n,NL,NT,ST,SR"),
    "totals and walkers": table(
        ",Northbound,,,,Southbound,,,,,\nTime,Left,Thru,Peds,App. Total,Thru,Right,Bikes,Total,Int. Total,Hourly",
        "{time},{l},{t},7,{nb},{s},{r},3,{sb},{all},5000",
    ),
    "groups of others": table(
        ",Northbound,,Southbound,,Total,,Pedestrians,,Unassigned,\nTime,L,T,T,R,L,T,North,South,T,R",
        "{time},{l},{t},{s},{r},{l},{ts},5,5,5,5",
    ),
    "bikes by turn": table(ONE_ROW + ",Bikes NBT,NBL Peds,NB Total", "{time},{l},{t},{s},{r},5,5,{nb}"),
    "class columns": table(
        "Time,NBL Cars,NBL Trucks,NBL Total,NBT,SBT Total,SBT HV,SBR", "{time},{l9},9,{l},{t},{s},9,{r}"
    ),
    "class row": table(
        ",Northbound,,,,Southbound\n,Left,,,Thru,Thru,Right\nTime,Cars,Buses,Bikes,Cars,Cars,Cars",
        "{time},{l9},9,4,{t},{s},{r}",
    ),
    "class lines": table(
        "Time,Class,NBL,NBT,SBT,SBR",
        "{time},Lights,{l9},{t9},{s9},{r9}\n{time},Trucks,9,9,9,9\n{time},Bicycles,1,1,1,1",
    ),
    "class lines with one time": table(
        "Time,Class,NBL,NBT,SBT,SBR", "{time},Lights,{l9},{t9},{s9},{r9}\n,Trucks,9,9,9,9"
    ),
    "minutes alone": table(times=["11:30", ":45", "12:00", ":15", ":30", ":45", "13:00"]),
    "an approach's total": table(ONE_ROW + ",NB", "{time},{l},{t},{s},{r},{nb}"),
    "right on red": table(ONE_ROW + ",SB RTOR", "{time},{l},{t},{s},{r9},9"),
    "am and pm": table(times=HALVES),
    "half apart": table("Time,,NBL,NBT,SBT,SBR", times=[f"{t},{'AM' if t < '12' else 'PM'}" for t in TIMES]),
    "ends": table("Period ending,NBL,NBT,SBT,SBR", times=ENDS),
    "ends in the title": table("15 minutes ending\n" + ONE_ROW, times=ENDS),
    "start and end": table("From,To,NBL,NBT,SBT,SBR", times=map(",".join, zip(TIMES, ENDS, strict=True))),
    "ranges": table(
        times=[
            "11:30-11:45 AM",
            "11:45 – 12:00 PM",
            *map(" to ".join, zip(HALVES[2:], (*HALVES[3:], "1:15 PM"), strict=True)),
        ]
    ),
    "military": table(times=[f'="{t.replace(":", "")}"' for t in TIMES]),
    "fractions": table(times=[f"{start / 1440:.6f}" for start in CLEAN]),
    "serials": table(times=[f"{46000 + start / 1440:.6f}" for start in CLEAN]),
    "dated": table(times=[f"2026-03-03T{t}:00" for t in TIMES]),
    "subtotals": table().replace("13:00", "Hourly Total,54,414,814,94\n,54,414,814,94\n13:00")
    + "Total,91,721,1421,161",
    "an hour's range": table().replace("13:00", "12:00-13:00,54,414,814,94\n13:00"),
    "headings again": table().replace("12:30", ONE_ROW + "\n12:30"),
    "peak hour again": table() + "Peak hour analysis\n12:45,15,105,205,25\n13:00,16,106,206,26\nPHF,.9,.9,.9,.9",
    "labelled lines": table("Period,Interval," + ONE_ROW, "Midday peak,{l},{time},{l},{t},{s},{r}"),
    "exponents": table().replace(",100,", ",1.0E+02,"),
    "semicolons": table().replace(",", ";"),
    "workbook": workbook(Notes="Weather,dry", Count=table(), Pedestrians=NINES),
    "class sheets": workbook(Cars=CARS, Trucks=NINES, Bikes=NINES, Totals=table()),
    "total and trucks": workbook(Total=table(), Trucks=NINES),
    "class blocks": f"Study,Oak\nLights\n{CARS}\nMediums\n{NINES}\nBicycles on Road\n{NINES}",
    "class blocks and their total": f"Totals\n{table()}Cars\n{CARS}Trucks\n{NINES}",
    "a block that is a sum": f"Cars\n{CARS}Trucks\n{NINES}Summe\n{table()}",
    "a sheet that is a sum": workbook(Sheet1=table(), Cars=CARS, Trucks=NINES),
    "classes in the sheets' titles": workbook(Sheet1=f"Cars\n{CARS}", Sheet2=f"Trucks\n{NINES}"),
    "a class over two pages": "Cars\n" + CARS.replace("12:30", ONE_ROW + "\n12:30") + f"Trucks\n{NINES}",
    "a column that is a sum": table(
        ",Northbound,,,Southbound,,,\nTime,L,T,Summe,T,R,,Gesamt", "{time},{l},{t},{nb},{s},{r},{sb},{sb}"
    ).replace(",Gesamt", ",Total"),
    "a class that holds others": table(
        "Time,NBL Cars,NBL Trucks,NBL Buses,NBL Heavy,NBT,SBT,SBR", "{time},{l9},4,5,9,{t},{s},{r}"
    ),
    "two classes in one, and one of them": table(
        "Time,NBL Cars & Trucks,NBL Trucks,NBT,SBT,SBR", "{time},{l},9,{t},{s},{r}"
    ),
    "british": table(
        ",Northbound,,,,,,Southbound\n,Left,,,,,Ahead,Ahead,Right\nTime,Car,OGV 1,Motor Cycle,P/C,PCU,Car,Car,Car",
        "{time},{l9},5,4,30,77,{t},{s},{r}",
    ),
    "by leg": table(
        "start_time,s_appr_cars_l,s_appr_cars_t,n_appr_cars_t,n_appr_cars_r,nx_other", "{time},{l},{t},{s},{r},4"
    ),
    "from and to": table("Time,South to West,S to N,From North to South,North -> West"),
    "from over to": table(",From South,,From North,\nTime,To West,To North,To South,To West"),
    "a line for each movement": table("Time,Approach,Movement,Count", BY_LINE),
    "movements in one column": table(
        "Start,Movement,Volume,Speed", BY_LINE.replace("B,", "B ").replace("}\n", "},31\n") + ",30"
    ),
    "legs and exits": table(
        "Start,From,To,Vehicles", "{time},S,W,{l}\n{time},S,N,{t}\n{time},N,S,{s}\n{time},N,W,{r}"
    ),
    "a line for each approach": table(
        "Time,Direction,Left,Thru,Right,Total", "{time},NB,{l},{t},,{nb}\n,SB,,{s},{r},{sb}"
    ),
    "a line for each class and movement": table(
        "Time,Leg,Movement,Class,Volume",
        "{time},S,left,Lights,{l9}\n{time},S,left,Buses,9\n{time},S,thru,Lights,{t}\n{time},S,thru,Bicycles,9\n"
        "{time},N,thru,Lights,{s}\n{time},N,right,Lights,{r}\n{time},N,CW,Pedestrians,9",
    ),
    "an approach over each table": "From South\n"
    + table("Time,Left,Thru", "{time},{l},{t}")
    + "From North\n"
    + table("Time,Thru,Right", "{time},{s},{r}"),
    "a sheet for each approach": workbook(
        NB=table("Time,Left,Thru", "{time},{l},{t}"), Southbound=table("Time,Thru,Right", "{time},{s},{r}")
    ),
    "hours and minutes": table("Hour,Minute,NBL,NBT,SBT,SBR", times=[t.replace(":", ",") for t in TIMES]),
    "a heading above none": table(
        "Start,Northbound,,Southbound,,Rolling One Hour\n,L,T,T,R", "{time},{l},{t},{s},{r},5"
    ),
    "two letters": table(",NB,,SB\nTime,NL,NT,ST,SR,SU", "{time},{l},{t},{s},{r},0"),
    "a summary above": "Trucks,12\nLights,Buses\nGroups Printed- Unshifted - Trucks\n" + table(),
    "a class at the title's end": f"Data - Cars\n{CARS}Data - HT\n{NINES}",
    "times across": "Oak Street\n"
    + "\n".join(map(",".join, zip(*(line.split(",") for line in table(TWO_ROWS).splitlines()), strict=True))),
    "a movement that is not there": table(ONE_ROW + ",EBL", "{time},{l},{t},{s},{r},*"),
    "streets that are no keywords": table(
        "Bike Path at Pedestrian Way\n,Cycle Road,,Bus Road,\n,Northbound,,Southbound,\nTime,L,T,T,R"
    ),
    "a street called Peak": table("Location," + ONE_ROW, "Peak Street,{time},{l},{t},{s},{r}"),
    "unknown columns of zeros": table(ONE_ROW + ",NB Bear Left,,EBL", "{time},{l},{t},{s},{r},0,0,0").replace(
        "0,0,0", "0,0,N/A", 1
    ),
    "dates at midnight": table("Date," + ONE_ROW, "2026-03-03 00:00,{time},{l},{t},{s},{r}"),
    "one name in two spellings": table("Site," + ONE_ROW, "Oak St,{time},{l},{t},{s},{r}").replace(
        "Oak St", "OAK  ST", 1
    ),
    "with its zone": table(times=[f"2026-03-03 {t}:00-05:00" for t in TIMES]),
    "the peak hour's total": table() + "Peak hour 12:15,58,418,818,98\nPHF,.9,.9,.9,.9\n% Trucks,1,1,1,1",
    "a total of each hour": table(ONE_ROW + ",Total").replace("23\n", "23,1344\n").replace("24\n", "24,1360\n"),
}


@pytest.mark.parametrize("form", TWINS)
def test_each_form_is_its_clean_twin(form):
    count = read(TWINS[form])
    moving = {start: {name: n for name, n in own.items() if n} for start, own in count.intervals.items()}
    assert (count.step, moving, count.doubts) == (15, CLEAN, ())


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (
            table() + "Total,91,720,1421,161",
            "line 9 gives a total of 720 for NBT, but the lines that are read add up to 721",
        ),
        (table().replace("13:00", "Hourly Total,54,414,814,95\n13:00"), "total of 95 for SBR"),
        (table().replace("13:00", ",54,414,814,95\n13:00"), "total of 95 for SBR"),
        (table().replace("13:00", "12:00-13:00,55,414,814,94\n13:00"), "total of 55 for NBL"),
        (table() + "Peak hour,58,418,818,99", "no hour that is read adds up"),
        (table() + f"Peak\n{ONE_ROW}\nPeak hour total,58,418,818,99", "no hour that is read adds up"),
        (
            table(ONE_ROW + ",Total", "{time},{l},{t},{s},{r},{all}").replace(",334", ",343"),
            "“Total” is 343 at 11:45",
        ),
        (
            table("Time,NBL,NBT,SBT,NB Total", "{time},{l},{t},{s},{sb}"),
            "is 220 at 11:30, but its movements add up to 110",
        ),
        (workbook(Cars=CARS, Buses=NINES, Total=table().replace(",103,", ",130,")), "NBT total is 130 at 12:15"),
        (
            table("Time,NBL Cars,NBL Buses,NBL Cars & Buses,NBT", "{time},{l9},8,{l},{t}"),
            "its classes add up to 9",
        ),
        (workbook(Total=table(), Bikes=NINES), "may include the bicycles"),
        (table().replace("12:30", f"Bicycles\n{ONE_ROW}\n12:30"), "the table at 12:30 has only bicycles"),
        (f"Study Name,Oak bicycle study\n{table()}", "names people or bicycles too"),
        (f"Groups Printed- Cars - Bikes\n{table()}", "names people or bicycles too"),
        (table(times=[f"2026-03-03T{t}:00Z" for t in TIMES]), "in UTC"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_count_that_disagrees_with_itself_is_doubted(content, words):
    (doubt,) = read(content).doubts
    assert words in doubt


def test_a_class_that_adds_up_by_chance_is_still_added():
    assert read(table("Time,NBT Cars,NBT OGV1,NBT Buses,NBT M/C", "{time},100,5,3,2")).intervals[690] == {
        "NBT": 110
    }


def test_a_star_among_figures_is_a_gap():
    assert set(CLEAN) - set(read(table().replace(",103,", ",*,")).intervals) == {735}
    assert 735 not in read(f"Cars\n{CARS}Trucks\n" + NINES.replace("12:15,9", "12:15,*")).intervals


def test_a_day_or_a_sheet_can_be_chosen():
    assert read(TWO_DAYS, date="3/3/2026").intervals == CLEAN
    assert read(workbook(Oak=NINES, Elm=table()), sheet="elm").intervals == CLEAN


def test_a_blank_is_zero_but_a_blank_line_is_a_gap():
    count = read(ONE_ROW + "\n07:00,,5,-,1\n07:15,,,,\n07:30,1,1,1,1\n07:45,1,1,1,1")
    assert list(count.intervals) == [420, 450, 465]
    assert count.intervals[420] == {"NBL": 0, "NBT": 5, "SBT": 0, "SBR": 1}


@pytest.mark.parametrize("lost", ["13,,,23", "0,0,0,0", "13"])
def test_a_busy_movement_that_drops_out_is_doubted(lost):
    (doubt,) = read(table().replace("13,103,203,23", lost)).doubts
    assert "NBT and SBT in 12:15–12:30" in doubt


def test_running_totals_are_doubted():
    lines = (f"{time},{n},{50 * n},{60 * n},{2 * n}" for n, time in enumerate(TIMES, 1))
    assert "running totals" in read("\n".join([ONE_ROW, *lines])).doubts[0]


def test_times_that_may_be_ends_are_doubted_unless_one_is_midnight():
    assert "look like the ends" in read(table(times=["7:15", "7:30", "7:45", "8:00"])).doubts[0]
    assert list(read(table(times=["23:30", "23:45", "24:00"])).intervals) == [1395, 1410, 1425]


@pytest.mark.parametrize(
    ("content", "line", "words"),
    [
        (table(",North,,South,\nTime,L,T,T,R"), 1, "`North` could be where traffic comes from or where it heads"),
        (table(",North Street,,Oak Street,\nTime,L,T,T,R"), 1, "does not say which way"),
        (table(",From North,,From South,\n,Northbound,,Southbound,\nTime,L,T,T,R"), 2, "different approaches"),
        (table(",,Northbound,,Southbound\nTime,L,T,T,R"), 2, "stands under no approach"),
        (table(",Northbound,,Southbound,\nTime,L,Thur,T,R"), 2, "`Thur` is not one left"),
        (table(",Northbound,,Southbound,\nTime,L,Thru/Right,T,R"), 2, "`Thru/Right` is not one left"),
        (table(",Northbound,,Southbound\nL,T,L,T,Time", "{l},{t},{s},{r},{time}"), 2, "under no approach"),
        (table("Time,NBL,NBTR,SBT,SBR"), 1, "`NBTR` is not one left"),
        (table("Time,NBL,NTB,SBT,SBR"), 1, "`NTB` is not one left"),
        (table("Time,NBL,NB,SBT,SBR"), 1, "the through or the approach's total"),
        (table(times=["11:00", "", "", "", "12:00", "", ""]), 3, "figures but no time"),
        (table("Interval,NBL,NBT,SBT,SBR", times="12345"), 1, "numbers the lines"),
        (table().replace("12:15", "l2:15"), 5, "is no time"),
        (table("Time,NBL,NBT,SBT,NBT"), 1, "second column of NBT"),
        (table("Time,NBL,NBT,,SBR"), 1, "column 4 has figures but no heading"),
        (table("Time,NBL,NBT,SBT,SBT Trucks"), 2, "may or may not include"),
        (table().replace("12:15", "12:00"), 5, "`12:00` overlaps `12:00` on line 4"),
        (table().replace("12:15", "12:10"), 5, "`12:10` overlaps `12:00` on line 4"),
        (table().replace("12:15", "12:l5"), 5, "is no time"),
        (table().replace("13:00", "1:00"), 8, "24-hour clock"),
        (table().replace(",103,", ",N/A,"), 5, "`N/A` is no number"),
        (table().replace(",103,", ",-3,"), 5, "`-3` is no number"),
        (table().replace(",103,", ",10300,"), 5, "more than a movement can carry"),
        (TWO_DAYS, 9, "several days, `3/3/2026` and `3/4/2026`"),
        (table("INTID," + ONE_ROW, "{l},{time},1,1,1,1"), 8, "several intersections"),
        (workbook(Oak=table(), Elm=table()), 1, "`Oak` and `Elm` all hold counts"),
        (f"Bicycles\n{table()}", 2, "no motor vehicles are counted"),
        (workbook(Pedestrians=table()), 1, "no motor vehicles are counted"),
        (f"Bicycle turning count at Oak Street\n{table()}", 1, "may mean that people or bicycles"),
        (f"Bike path count\n{table()}", 1, "may mean that people or bicycles"),
        (workbook(**{"101225": table(), "101226": NINES}), 1, "all hold counts"),
        (f"Cars\n{CARS}Bank 2\n{NINES}", 10, "`Bank 2` is not known to be motor vehicles"),
        (workbook(Cars=CARS, Other=NINES), 1, "`Other` is not known"),
        (table("Time,Class,NBL,NBT", "{time},Cars,{l},{t}\n{time},Scooters,1,2"), 3, "`Scooters` is not known"),
        (table("Time,NBL,NBT,SBT Cars & Bikes,SBR"), 1, "together with people or bicycles"),
        (table("Time,NBL,NBT,SBT Cars,SBT PC"), 2, "could be pedal cycles"),
        (table(",Northbound\n,Left,,Thru,\nTime,Cars,Other,Cars,Trucks"), 3, "`Other` is not known"),
        (table("Time,A to B,A to C,C to A,C to B"), 1, "arm A and B"),
        (table(",From North Street,,From Oak,\nTime,L,T,T,R"), 1, "does not say which way"),
        (table("Time,Approach,Movement,Count", BY_LINE.replace("NB", "North")), 2, "`North` could be where"),
        (workbook(Buses=NINES, Trucks=NINES), 2, "counted only for buses and trucks"),
        ("name,distance\nOak,0", 1, "no column of times is found"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_what_is_not_plain_is_refused_with_its_cause(content, line, words):
    with pytest.raises(InputError) as caught:
        read(content)
    (problem,) = caught.value.problems
    assert words in problem.message and problem.location.line == line
