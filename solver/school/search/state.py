"""Everything the school kernel reads and writes. Costs are already weighted."""

from solver.native.block import Block, Float, Floats, Int, Ints, Longs

FORBIDDEN = 1e12  # in place of a cost
DAYS = 8  # a row of per-day values
LONGEST_CHAIN = 8


class SchoolState(Block):
    """Periods are numbered through the week. A set of lessons is `words` bit masks."""

    lessons: Int
    periods: Int
    words: Int
    period_day: Ints
    period_of_day: Ints
    length: Ints
    time_cost: Floats  # [lesson * periods + start]
    allowed_start: Ints
    allowed: Ints
    rivals: Longs  # [lesson * words + word]: the lessons that it may not overlap
    room_group: Ints
    group_size: Ints
    group_lessons: Longs  # [room group * words + word]
    course: Ints
    days_cost: Floats  # [course * DAYS + days used]
    apart: Ints  # 1 for a course whose lessons must be on different days
    # A *track* is lessons that never overlap, and whose days cost by their busy periods.
    track_start: Ints
    track: Ints
    track_table: Ints  # where its table starts in `day_cost`
    day_cost: Floats

    cost: Float
    clashes: Int
    start: Ints
    present: Longs  # [period * words + word]
    load: Ints  # [room group * periods + period]
    busy: Ints  # [track * DAYS + day]; two lessons that clash cancel out, until one leaves
    on_day: Ints  # [course * DAYS + day]
    days_used: Ints

    best_cost: Float
    best_clashes: Int
    best_start: Ints

    temperature: Float
    clash_cost: Float
    clash_free_steps: Int
    chain: Ints
    target: Ints
    chained: Longs
    rng: Longs
    exponential: Floats
