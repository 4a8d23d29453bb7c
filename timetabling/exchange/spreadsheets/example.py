"""The filled template: a small synthetic faculty. Columns that are left out stay empty."""

from timetabling.exchange.spreadsheets import example_school, example_subjects
from timetabling.exchange.spreadsheets.layout import Sheet
from timetabling.exchange.spreadsheets.sheets import school, subjects

TABLES = {
    "Term": """
        Setting   | Value
        Name      | Example faculty (synthetic)
        First day | 2027-09-13
        Last day  | 2027-12-17
        Weight of student conflicts | 5""",
    "Holidays": """
        Name          | First day  | Last day
        Founders' Day | 2027-10-06 |
        Reading week  | 2027-11-01 | 2027-11-07""",
    "Date patterns": """
        Code | Name       | Dates
        ODD  | Odd weeks  | odd weeks
        EVEN | Even weeks | even weeks
        HALF | First half | weeks 1-7""",
    "Time patterns": """
        Code  | Minutes | Break | Days                    | Start times
        2x75  | 75      | 15    | Mon Wed; Tue Thu        | 9:00; 10:30; 13:00; 14:30
        1x50  | 50      | 10    | Mon; Tue; Wed; Thu; Fri | 9:00; 10:00; 11:00; 13:00; 14:00; 15:00
        1x110 | 110     | 10    | Mon; Tue; Wed; Thu; Fri | 9:00; 11:00; 14:00""",
    "Departments": """
        Code | Name
        MAT  | Mathematics
        BIO  | Biology""",
    "Buildings": """
        Code | Name          | X   | Y
        MAIN | Main Building | 0   | 0
        LAB  | Laboratories  | 120 | 40""",
    "Features": """
        Code  | Name
        PROJ  | Projector
        BENCH | Lab benches""",
    "Room groups": """
        Code | Name
        HALL | Lecture halls""",
    "Rooms": """
        Code | Name         | Seats | Building | Features    | Groups        | Departments
        Aula |              | 120   | MAIN     | Projector   | Lecture halls |
        M101 | Main 101     | 60    | MAIN     | Projector   | Lecture halls |
        M102 | Main 102     | 30    | MAIN     |             |               |
        L1   | Laboratory 1 | 24    | LAB      | Lab benches |               | BIO""",
    "Room closures": """
        Room | Days | Start | End   | Dates      | Open to | Reason
        Aula | Fri  | 13:00 | 17:00 |            |         | Faculty meetings
        M102 | Tue  | 9:00  | 12:00 |            | MAT     |
        L1   |      |       |       | 2027-12-17 |         | Maintenance""",
    "Travel times": """
        From room | To room | Minutes
        Aula      | L1      | 5""",
    "Instructors": """
        Code | Name        | Department
        T1   | Ada Novak   | MAT
        T2   | Ben Okafor  | MAT
        T3   | Chloé Marin | BIO""",
    "Absences": """
        Instructor | Days | Start | End   | Reason
        Ada Novak  | Fri  |       |       | Research day
        Ben Okafor | Mon  | 9:00  | 12:00 | Other duties""",
    "Courses": """
        Code   | Name       | Department
        MAT101 | Algebra    | MAT
        MAT102 | Statistics | MAT
        BIO101 | Botany     | BIO
        BIO102 | Ecology    | BIO""",
    "Cross-listings": """
        Code   | Name          | Course
        BIO150 | Biostatistics | MAT102""",
    "Configurations": """
        Course | Code     | Limit
        MAT101 | Standard | 50""",
    "Subparts": """
        Course | Code    | Parent  | Time patterns
        MAT101 | Lecture |         | 2x75
        MAT101 | Seminar | Lecture | 1x50""",
    "Classes": """
        Code| Name| Course | Subpart | Limit | Instructors | Time patterns | Date patterns | Parent
        MAT101-L  | Algebra lecture    | MAT101 | Lecture | 50 | Ada Novak   |       |  |
        MAT101-S1 | Algebra seminar 1  | MAT101 | Seminar | 25 | Ben Okafor  |       |  | MAT101-L
        MAT101-S2 | Algebra seminar 2  | MAT101 | Seminar | 25 | Ben Okafor  |       |  | MAT101-L
        MAT102-L  | Statistics lecture | MAT102 | Lecture | 70 | Ada Novak   | 2x75  |  |
        BIO101-L  | Botany lecture     | BIO101 | Lecture | 48 | Chloé Marin | 2x75  |  |
        BIO101-P1 | Botany lab 1       | BIO101 | Lab     | 24 | Chloé Marin | 1x110 | Odd weeks |
        BIO101-P2 | Botany lab 2       | BIO101 | Lab     | 24 | Chloé Marin | 1x110 | Even weeks |
        BIO102-L  | Ecology lecture    | BIO102 | Lecture | 40 | Chloé Marin |       |  |""",
    "Listed times": """
        Class    | Days | Start | End   | Break | Dates     | Penalty
        BIO102-L | Fri  | 9:00  | 11:50 | 10    | weeks 1-7 | -1
        BIO102-L | Wed  | 14:00 | 16:50 | 10    | weeks 1-7 | 0""",
    "Pins": """
        Class    | Days    | Start | End   | Break | Rooms
        MAT102-L | Tue Thu | 10:30 | 11:45 | 15    | Aula""",
    "Time preferences": """
        Applies to       | Preference         | Days    | Start | End
        Ada Novak        | strongly preferred | Mon-Thu | 9:00  | 12:00
        MAT101 / Seminar | discouraged        | Fri     | 13:00 |""",
    "Room preferences": """
        Applies to   | Preference | Where
        BIO101 / Lab | required   | Lab benches
        MAT101-L     | preferred  | Lecture halls""",
    "Cohorts": """
        Code    | Name               | Classes
        DIPLOMA | Diploma in Ecology | BIO101-L; BIO102-L""",
    "Rules": """
        Applies to           | Rule                           | Preference
        MAT101-S1; MAT101-S2 | meet on different days         | preferred
        Chloé Marin          | take at most 5 h a day         | required
        Ben Okafor           | use at most 2 days of the week | strongly preferred""",
    "Programmes": """
        Code  | Name                   | Department
        B-MAT | Mathematics (Bachelor) | MAT
        B-BIO | Biology (Bachelor)     | BIO""",
    "Classifications": """
        Curriculum | Code | Name   | Last-like
        B-MAT      | 01   | Year 1 | 28
        B-BIO      | 01   | Year 1 | 25""",
    "Curricula": """
        Curriculum | Classification | Students | Course | Demand | One of
        B-MAT      | 01             | 30       | MAT101 | 100%   |
        B-MAT      | 01             | 30       | MAT102 | 100%   |
        B-MAT      | 01             | 30       | BIO101 | 40%    | Science
        B-MAT      | 01             | 30       | BIO102 | 10     | Science
        B-BIO      | 01             | 25       | BIO101 | 100%   |
        B-BIO      | 01             | 25       | BIO102 | 100%   |
        B-BIO      | 01             | 25       | BIO150 | 60%    |""",
    "Double majors": """
        Curriculum | Classification | Second curriculum | Students
        B-MAT      | 01             | B-BIO             | 3""",
    "Last year": """
        Student | Curriculum | Classification | Course
        40211   | B-BIO      | 01             | BIO101
        40211   | B-BIO      | 01             | BIO102""",
    "Students": """
        Code  | Name        | Curriculum | Classification
        51007 | Dara Haddad | B-MAT      | 01""",
    "Requests": """
        Student | Course
        51007   | MAT101
        51007   | MAT102""",
}


# Examples that stand alone.
BY_TOPIC = {subjects.TOPIC: example_subjects.TABLES, school.TOPIC: example_school.TABLES}


def example_rows(sheet: Sheet, topic: str = "") -> list[list[str]]:
    lines = BY_TOPIC.get(topic, TABLES).get(sheet.title, "").strip().split("\n")
    header, *rows = ([cell.strip() for cell in line.split("|")] for line in lines)
    filled = (dict(zip(header, row, strict=True)) for row in rows)
    return [[cells.get(column.header, "") for column in sheet.columns] for cells in filled]
