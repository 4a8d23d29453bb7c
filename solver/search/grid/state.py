"""Everything the grid kernel reads and writes. Costs are already weighted."""

from solver.native.block import Block, ByteRows, Float, Floats, Int, IntRows, Ints, Longs

FORBIDDEN = 1e12  # in place of a cost
DAYS = 8  # a row of per-day values


class GridState(Block):
    lectures: Int
    periods: Int
    rooms: Int
    period_day: Ints
    period_bit: Ints
    course: Ints
    course_start: Ints
    course_lecture: Ints
    time_cost: Floats  # [lecture * periods + period]
    room_cost: Floats  # [lecture * rooms + room]
    allowed_start: Ints
    allowed: Ints
    closed: ByteRows  # [lecture's closure row][period * rooms + room]
    closure_row: Ints
    words: Int
    rivals: Longs  # [course * words + word]: the courses that it may not overlap
    cohort_start: Ints  # per course, ascending
    cohort: Ints
    in_cohort: ByteRows  # [course][cohort]
    cohort_table: Ints  # where its table starts in `day_cost`
    day_cost: Floats  # by the bit mask of a cohort's busy periods
    days_cost: Floats  # [course * DAYS + days used]
    free_rooms: Ints  # how many a course may use at no cost
    extra_room_cost: Floats

    # Without rooms assigned, the least shortfall of seats in a period follows from counts:
    # at each *level* of size, the lectures above it that outnumber the rooms above it.
    by_seats: Int
    levels: Int
    level: Ints  # how many levels a lecture is above
    level_cost: Floats
    surplus: IntRows  # [period][level]
    cost_to_add: Floats  # [period * (levels + 1) + level]
    gain_to_remove: Floats
    vacancies: Ints

    cost: Float
    clashes: Int
    period: Ints
    room: Ints
    present: Longs  # [period * words + word]: the courses that meet then
    lecture_of: IntRows  # [period][course]
    occupant: Ints  # [period * rooms + room]
    cohort_count: ByteRows  # [period][cohort]
    cohort_mask: IntRows  # [day][cohort]
    on_day: Ints  # [course * DAYS + day]
    days_used: Ints
    in_room: Ints  # [course * rooms + room]
    rooms_used: Ints

    best_cost: Float
    best_period: Ints
    best_room: Ints

    temperature: Float
    clash_cost: Float
    stability: Float  # how much of `extra_room_cost` a move is judged by
    clash_free_steps: Int
    chain: Ints
    chain_mask: Longs
    rng: Longs
    exponential: Floats
