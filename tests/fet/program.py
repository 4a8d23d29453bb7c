"""Running FET itself."""

import shutil
import subprocess

import pytest
from lxml import etree

needs_fet = pytest.mark.skipif(
    not shutil.which("fet-cl"), reason="needs fet-cl, from Debian's package fet"
)
SEEDS = [f"--randomseeds{part}=7" for part in (10, 11, 12, 20, 21, 22)]
ADVICE = ("with a weight less than 100%", "min hours daily/per morning")
NO_PAGES = [
    f"--writetimetables{kind}=false"
    for kind in ("dayshorizontal", "daysvertical", "timehorizontal", "timevertical", "statistics")
]


def run_fet(data, folder):
    """The paths of FET's two answers: the list of activities, and the locked file."""
    (folder / "week.fet").write_bytes(data)
    command = ["fet-cl", "--inputfile=week.fet", "--timelimitseconds=20", *SEEDS, *NO_PAGES]
    ran = subprocess.run(command, cwd=folder, timeout=60, capture_output=True, text=True)
    assert ran.stdout.splitlines()[-1:] == ["Simulation successful"], ran.stdout
    warnings = ran.stdout.split("Title:")[1:]  # such as of a tag that FET does not know
    assert [text for text in warnings if not any(words in text for words in ADVICE)] == []
    results = folder / "timetables" / "week"
    return results / "week_activities.xml", results / "week_data_and_timetable.fet"


def answer_to(data, places):
    """An answer as FET writes it. `places` gives a day, an hour and a room by class name."""
    rows = [
        "<Activity><Id>{}</Id><Day>{}</Day><Hour>{}</Hour><Room>{}</Room></Activity>".format(
            activity.findtext("Id"), *places.get(activity.findtext("Comments"), ("", "", ""))
        )
        for activity in etree.fromstring(data).iter("Activity")
    ]
    return "\n".join(["<Activities_Timetable>", *rows, "</Activities_Timetable>"]).encode()
