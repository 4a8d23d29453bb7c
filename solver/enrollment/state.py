"""One classification as the kernels see it. A set of courses is `words` 64-bit masks."""

from solver.native.block import Block, Floats, Int, Ints, Longs


class State(Block):
    students: Int
    courses: Int
    words: Int
    heads: Ints
    movable: Ints  # the courses that some, but not all, students take
    movable_count: Int
    linked: Longs  # by course: the others that groups tie it to

    taken: Longs  # by student
    count: Ints  # by course: its students so far
    roster: Ints  # by course: every student, its own first
    place: Ints  # by course and student: the index in the roster
    excess: Ints  # by pair of courses: shared students less the target
    over: Longs  # by course: those with which its excess is above 0
    under: Longs
    distance: Int
    group_distance: Int  # the part of the distance that lies on linked pairs

    groups_first: Int
    best: Longs
    best_distance: Int
    best_group_distance: Int

    moving: Longs  # the courses that two students are about to exchange
    chance: Longs
    exponential: Floats
    halt: Longs  # another thread sets it to end the search
