import pytest

from timetabling.exchange import import_term

FOLDER = {
    "courses": """course,name,subject,term,ects,main,former_day,former_start,prerequisites
EDU1,Theory,all,1,3,yes,Tue,09:30,
ENG1,Grammar,English,1,10,no,,,
ENG3,Poetry,English,3,7.5,no,,,ENG1; EDU1
MAT1,Algebra,Maths,1,10,no,,,
ART1,Drawing,Art,1,10,no,,,""",
    "sections": """course,section,lecturer,capacity
EDU1,1,L1,200
ENG1,a,L1,25
ENG1,b,L2; L3,20
ENG3,1,L2,25
MAT1,1,,25
ART1,1,L3,25""",
    "periods": "day,start,end\nMon,08:00,09:30\nMon,18:00,19:30\nTue,08:00,09:30\nTue,18:00,19:30",
    "forecast": "student,first_subject,second_subject,ects\ns1,English,Maths,65\ns2,Art,Maths,",
    "exams": "student,course,term\ns1,ENG1,2\ngone,ENG1,1",
    "students": "student,first_subject,second_subject\ns1,English,Maths\ns3,Maths,Art",
    "new_exams": "student,course,term\ns1,EDU1,3",
}


def files(**tables):
    return [(f"{name}.csv", text.encode()) for name, text in tables.items()]


@pytest.fixture
def term(db):
    return import_term(files(**FOLDER), "Winter").term
