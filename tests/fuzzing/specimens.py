"""A sound file of every kind, to be mutated."""

from functools import cache

import solver
from solver.formats.fet.writer import export
from tests.fet.program import answer_to
from tests.fuzzing.campaign import ROOT
from tests.phased_flow import programme
from tests.workbooks import ods, xlsx

BRIEFLY = solver.Stop(iterations=300)
FIXTURES = {
    "itc2019": "small.xml",
    "cpsolver": "small-cpsolver.xml",
    "ctt": "small.ctt",
    "school": "small-school.txt",
}
PROBLEMS = (*FIXTURES, "ectt")
CURRICULA = b"""curriculum,classification,students,course,demand,together,one_of
SCI,01,4,1,100%,,
SCI,01,4,2,50%,,a
SCI,01,4,3,2,,a
ART,01,3,4,66.6%,b,
ART,01,3,5,2,b,
"""
ROWS = {
    "curricula": CURRICULA,
    "combinations": b"curriculum,classification,second_curriculum,students\nSCI,01,ART,1\n",
    "history": b"student,curriculum,classification,course\n7,SCI,01,1\n7,SCI,01,2\n8,ART,01,4\n",
    "students": b"student,curriculum,classification,course\n7,SCI,01,1\n7,ART,01,4\n8,ART,01,\n",
}
ROSTER = b"""username,name,email,role,departments,code
one,One,one@example.edu,planner,M;S,
two,Two,two@example.edu,instructor,,1
"""
FOLDER = [
    *programme.files(),
    *programme.real_students(),
    ("exams.csv", b"student,course,term\nf00,ENG,1\nreal00,HIS,2\n"),
]
_ODS_ROW = """<table:table-row table:number-rows-repeated="2">
<table:table-cell office:value-type="string"><text:p>a<text:s text:c="2"/>b</text:p>
</table:table-cell><table:table-cell table:number-columns-repeated="2"/>
<table:table-cell office:value-type="percentage" office:value="0.4" />
<table:table-cell office:value-type="date" office:date-value="2027-03-01"/>
<table:table-cell office:value-type="time" office:time-value="PT09H30M00S"/></table:table-row>"""
_CELLS = ["text", True, (0.4, "0%"), (7, "000"), (46000, "yyyy-mm-dd"), (0.5, "[h]:mm")]
WORKBOOKS = {
    "xlsx": xlsx({"One": [_CELLS, _CELLS], "Two": [[1]]}),
    "ods": ods(_ODS_ROW),
    "xls": (ROOT / "tests/tables/old-excel.xls").read_bytes(),
}


def fixture(name):
    return (ROOT / "fixtures" / name).read_bytes()


@cache
def problem_file(kind):
    if kind == "ectt":
        return solver.write_problem(source("ctt").problem, "ectt")
    return fixture(FIXTURES[kind])


@cache
def source(kind):
    return solver.read_problem(problem_file(kind))


@cache
def solution_file(kind):
    return source(kind).write_solution(solver.solve(source(kind).problem, BRIEFLY).timetable)


def fet_answer(problem):
    hour = "{}:{:02d}".format(*divmod(5 * problem.periods[0], 60))
    places = {item.name: ("Monday", hour, problem.rooms[0].name) for item in problem.classes}
    return answer_to(export(problem).data, places)
