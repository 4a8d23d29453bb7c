from solver.phased.changes import planning_problem, with_sections
from solver.phased.demand import estimate
from solver.phased.model import Learner, Pass
from solver.phased.progress import lateness
from solver.phased.results import Shortage
from tests.solver.phased.programmes import PAIR, course, learners, programme, timetable


def late_passes(late, punctual, first=0, later=1):
    terms = [3] * late + [1] * punctual
    return [
        p for n, t in enumerate(terms) for p in (Pass(f"h{n}", first, t), Pass(f"h{n}", later, 3))
    ]


def test_lateness_sums_the_credits_brought_forward():
    found = programme(*(course(term=t, credits=2**n) for n, t in enumerate((1, 1, 1, 2, 2, 3))))
    assert lateness(found, {0: 3, 1: 2, 2: 3, 3: 3, 4: 4, 5: 1}) == {
        0: 2 + 8 + 32,
        1: 32,
        2: 2 + 8 + 32,
        3: 32,
        4: 8 + 32,
        5: 0,
    }


def test_a_slow_student_who_keeps_the_order_is_never_late():
    found = programme(course(), course(term=2), course(term=3))
    assert set(lateness(found, {0: 4, 1: 8, 2: 12}).values()) == {0}


def test_the_delay_factor_displaces_sections_rounded_down():
    courses = course(seats=[10] * 5), course(term=3, credits=31)
    demand = estimate(programme(*courses), [], late_passes(1, 1))
    assert (demand.delays, demand.displaced) == ({0: 0.5, 1: 0}, {3, 4})
    assert not estimate(programme(*courses, late_threshold=31), [], late_passes(1, 1)).displaced


def test_main_lectures_and_the_final_year_are_not_displaced():
    for first, term in ((course(main=True), 3), (course(), 2)):
        demand = estimate(programme(first, course(term=term, credits=31)), [], late_passes(1, 0))
        assert (demand.delays[0], demand.displaced) == (1, set())


def test_quanta_are_by_pair_and_term_with_the_last_partly_filled():
    found = programme(course(seats=[7]), course(term=2), course(term=3))
    people = learners(*[0] * 6, 31, 500) + learners(30, subjects=PAIR[::-1])
    assert [(q.term, q.size, q.courses) for q in estimate(found, people, []).quanta] == [
        (1, 5, (0,)),
        (1, 2, (0,)),
        (2, 1, (1,)),
        (3, 1, (2,)),
    ]


def test_without_credits_the_passes_count_and_a_season_rounds_up():
    found = programme(course(credits=31), course(term=3), course(term=5))
    demand = estimate(found, [Learner(key="s", subjects=PAIR)], [Pass("s", 0, 1)])
    assert demand.quanta[0].term == 3


def test_a_list_stops_at_the_target_and_takes_from_both_subjects():
    courses = [course()] * 4 + [course("Art")] * 4 + [course("Music")]
    found = programme(*courses, course(None, main=True), course("Music", main=True))
    (quantum,) = estimate(found, learners(0), []).quanta
    assert (sorted(quantum.courses), quantum.mains) == ([0, 1, 4, 5], (9,))


def test_a_quantum_is_not_split_between_sections():
    quanta = estimate(programme(course(seats=[8, 8])), learners(*[0] * 16), []).quanta
    assert [(q.size, q.courses) for q in quanta] == [(5, (0,)), (5, (0,)), (5, ()), (1, (0,))]


def test_displaced_courses_come_first_and_keep_out_what_builds_on_them():
    found = programme(
        course(seats=[5, 5]),
        course(term=2, credits=31, prerequisites=(0,)),
        course(term=3, prerequisites=(1,)),
        course(term=3),
    )
    demand = estimate(found, learners(0, *[70] * 10), late_passes(1, 1))
    assert [q.courses for q in demand.quanta] == [(0,), (0, 3), (2, 3)]
    students = planning_problem(found, timetable(found, [None] * 5), demand).students
    assert [student.prohibited for student in students] == [{1}, {0}, set()]


def test_the_capacity_check_proposes_sections_that_cover_the_shortage():
    found = programme(course(seats=[10]), course(seats=[25]), course(main=True, seats=[20]))
    people = learners(*[0] * 25)
    assert estimate(found, people, []).shortages == (Shortage(0, 25, 10, 2), Shortage(2, 25, 20, 0))
    more = with_sections(found, {0: 2})
    assert [more.label(section) for section in more.sections(0)] == ["1", "new 1", "new 2"]
    assert [shortage.course for shortage in estimate(more, people, []).shortages] == [2]


def test_demand_is_shared_where_a_term_offers_more_than_its_load():
    found = programme(course(credits=30), course(credits=30, seats=[9]))
    assert estimate(found, learners(*[0] * 20), []).shortages == (Shortage(1, 10, 9, 1),)


def test_one_subjects_electives_do_not_hide_the_others_shortage():
    found = programme(course("Art", credits=15, seats=[10]), *[course(credits=15)] * 3)
    assert estimate(found, learners(*[0] * 20), []).shortages == (Shortage(0, 20, 10, 1),)


def test_a_subject_fills_the_load_that_the_other_leaves():
    found = programme(course("Art", credits=6, seats=[20]), *[course(credits=16, seats=[9])] * 3)
    shortages = estimate(found, learners(*[0] * 20), []).shortages
    assert shortages == tuple(Shortage(c, 10, 9, 1) for c in (1, 2, 3))


def test_a_main_lecture_stays_on_the_list_when_its_hall_is_too_small():
    quanta = estimate(programme(course(main=True, seats=[5])), learners(*[0] * 10), []).quanta
    assert [quantum.mains for quantum in quanta] == [(0,), (0,)]


def test_a_list_cut_short_names_the_courses_that_had_no_room():
    found = programme(course(credits=10), *[course(credits=10, seats=[4, 4])] * 3)
    demand = estimate(found, learners(*[0] * 6), [])
    assert [(q.courses, q.crowded_out) for q in demand.quanta] == [((0,), (1, 2, 3)), ((1, 2), ())]


def test_of_two_courses_of_one_term_the_prerequisite_is_listed():
    found = programme(course(prerequisites=(1,)), course())
    assert estimate(found, learners(0), []).quanta[0].courses == (1,)


def test_main_lectures_use_up_part_of_the_load():
    found = programme(course(main=True, credits=6, seats=[20]), course(credits=48, seats=[9]))
    assert estimate(found, learners(*[0] * 20), []).shortages == (Shortage(1, 10, 9, 1),)
