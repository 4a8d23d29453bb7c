"""The filled template of a double-subject programme: small, synthetic and complete in itself."""

TABLES = {
    "Term": """
        Setting   | Value
        Name      | Example teacher education (synthetic)
        First day | 2027-10-04
        Last day  | 2028-01-28""",
    "Time patterns": """
        Code | Name      | Minutes | Break | Days                    | Start times
        GRID | Time grid | 90      | 15    | Mon; Tue; Wed; Thu; Fri | 8:15; 10:00; 11:45; 13:30""",
    "Instructors": """
        Code | Name
        L1   | Lecturer 1
        L2   | Lecturer 2
        L3   | Lecturer 3""",
    "Courses": """
        Code   | Name
        EDU101 | Theory of education
        ENG101 | Language practice
        ENG301 | Literature
        MAT101 | Algebra
        MAT301 | Geometry""",
    "Classes": """
        Code     | Course | Subpart | Limit | Instructors | Time patterns | Rooms needed
        EDU101 1 | EDU101 | Section | 200   | L3          | GRID          | 0
        ENG101 1 | ENG101 | Section | 25    | L1          | GRID          | 0
        ENG101 2 | ENG101 | Section | 25    | L3          | GRID          | 0
        ENG301 1 | ENG301 | Section | 25    | L1          | GRID          | 0
        MAT101 1 | MAT101 | Section | 25    | L2          | GRID          | 0
        MAT301 1 | MAT301 | Section | 25    | L2          | GRID          | 0""",
    "Subjects": """
        Code | Name
        ENG  | English
        MAT  | Mathematics""",
    "Subject courses": """
        Course | Subject     | Term | ECTS | Main | Former day | Former start | Prerequisites
        EDU101 |             | 1    | 3    | yes  | Tue        | 9:30         |
        ENG101 | English     | 1    | 10   |      |            |              |
        ENG301 | English     | 3    | 10   |      |            |              | ENG101
        MAT101 | Mathematics | 1    | 10   |      |            |              |
        MAT301 | Mathematics | 3    | 10   |      |            |              | MAT101""",
    "Forecast": """
        Student    | First subject | Second subject | ECTS
        40211      | English       | Mathematics    | 65
        Beginner 1 | English       | Mathematics    | 0""",
    "Registrations": """
        Student | First subject | Second subject | ECTS
        40211   | English       | Mathematics    | 70
        51007   | Mathematics   | English        |""",
    "Planning settings": """
        Planning setting          | Number
        Students in a group       | 5
        ECTS to give each student | 20""",
    "Exams": """
        Student | Course | Term | Since planning
        40211   | EDU101 | 1    |
        40211   | ENG101 | 1    |
        40211   | MAT101 | 2    | yes""",
}
