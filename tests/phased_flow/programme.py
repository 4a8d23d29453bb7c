"""Three subjects with a course each, five students for each pair, and two main lectures.

Any two of the courses share students, so they need three periods, and the main lectures two.
"""

STARTS = ["08:15", "10:00", "11:45", "13:30", "15:15"]
ENDS = ["09:45", "11:30", "13:15", "15:00", "16:45"]
PAIRS = [("English", "History"), ("English", "Biology"), ("History", "Biology")]
COURSES = """course,name,subject,term,ects,main,former_day,former_start,prerequisites
EDU,Pedagogy,all,1,3,yes,Mon,08:00,
LIT,Literature <b>,English,1,3,yes,Mon,09:00,
ENG,Grammar,English,1,10,no,,,
HIS,Antiquity,History,1,10,no,,,
BIO,Cells,Biology,1,10,no,,,
"""
SECTIONS = """course,section,lecturer,capacity
EDU,A,L1,50
LIT,A,L2,50
ENG,A,L3,10
HIS,A,L4,10
BIO,A,L5,{seats}
"""


def learners(prefix, last_pair=5):
    sizes = [5, 5, last_pair]
    rows = [f"{prefix}{p}{n},{a},{b},0" for p, (a, b) in enumerate(PAIRS) for n in range(sizes[p])]
    return "\n".join(["student,first_subject,second_subject,ects", *rows])


def files(periods=5, seats=10, last_pair=5):
    grid = [f"Mon,{start},{end}" for start, end in zip(STARTS, ENDS, strict=True)][:periods]
    texts = {
        "courses.csv": COURSES,
        "sections.csv": SECTIONS.format(seats=seats),
        "forecast.csv": learners("f", last_pair),
        "periods.csv": "\n".join(["day,start,end", *grid]),
    }
    return [(name, text.encode()) for name, text in texts.items()]


def real_students():
    """One more than was forecast, so English and History each turn somebody away."""
    return [("students.csv", f"{learners('real')}\nreal99,English,History,0".encode())]
