"""The filled template for schools: two base groups, and a choice of two languages."""

TABLES = {
    "Term": """
        Setting    | Value
        Name       | Small school (synthetic)
        First day  | 2027-08-30
        Last day   | 2027-12-17
        Bell times | 8:00-8:45; 8:50-9:35; 9:55-10:40; 10:45-11:30; 12:15-13:00; 13:05-13:50
        Compact days for students   | strongly preferred
        Lunch break for students    | off
        Daily limit for students    | off
        Lunch break for instructors | off
        Daily limit for instructors | off""",
    "Rooms": """
        Code    | Seats | Groups
        Room 7A | 30    | Classrooms
        Room 7B | 30    | Classrooms
        Lab     | 30    |
        Gym     | 60    |""",
    "Room closures": """
        Room | Days | Reason
        Gym  | Mon  | Let to a club""",
    "Absences": """
        Instructor     | Days | Reason
        French teacher | Fri  | Day off""",
    "Instructors": """
        Code
        English teacher
        Maths teacher
        Science teacher
        Sport teacher
        French teacher
        German teacher""",
    "Cohorts": """
        Code     | Optional
        7A       |
        7B       |
        French 7 | yes
        German 7 | yes""",
    "Time preferences": """
        Applies to    | Preference  | Days | Start | End
        Maths teacher | discouraged | Mon  | 8:00  | 9:35
        7B            | prohibited  | Fri  | 12:15 |""",
    "Rules": """
        Applies to      | Rule                                        | Preference
        7A; 7B          | fill 3 to 5 periods on each of 5 days       | required
        7A              | start in period 2 or later                  | preferred
        7B              | end by period 4                             | preferred
        Maths teacher   | fill 2 to 4 periods on any day that has one | preferred
        Science teacher | use at most 3 days of the week              | preferred""",
    "Overlaps": """
        Group    | Shares pupils with
        French 7 | 7A
        French 7 | 7B
        German 7 | 7A
        German 7 | 7B""",
    "Lessons": """
        Group    | Subject | Teacher         | Periods | Split   | Room       | In this order
        7A       | English | English teacher | 4       |         | Room 7A    |
        7A       | Maths   | Maths teacher   | 4       | 2+1+1   | Room 7A    |
        7A       | Science | Science teacher | 4       | 1+3     | Lab        | yes
        7B       | English | English teacher | 4       |         | Room 7B    |
        7B       | Maths   | Maths teacher   | 4       | 2+1+1   | Room 7B    |
        7B       | Science | Science teacher | 4       | 1+3     | Lab        | yes
        7A; 7B   | Sport   | Sport teacher   | 3       | 2+1     | Gym        |
        French 7 | French  | French teacher  | 3       |         | Classrooms |
        German 7 | German  | German teacher  | 3       |         | Classrooms |""",
}
