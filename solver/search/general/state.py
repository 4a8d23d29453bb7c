"""Everything the general kernel reads and writes.

A class picks one of its time *options* and one of its room *choices*. A *space* is a set of
rooms. Time 0 and space 0 mean "none" and conflict with nothing. Costs are already weighted.
A `*_start` array gives each owner's range in the arrays that follow it.
"""

from solver.native.block import Block, ByteRows, Bytes, Float, Floats, Int, Ints, Longs, ShortRows

NEVER = 255  # the gap between times that share no date; a walk that is prohibited
HARD = -1.0  # in place of a weight
NO_REQUEST = -1.0  # in place of a seat's weight
INFINITE = 1e30
EPSILON = 1e-7
TOLERATED_COST = 1e6  # in `cost`, for each unit by which pinned classes break a hard group rule
LONGEST_CHAIN = 16


class Options(Block):
    classes: Int
    # gap[a][b] is 0 for an overlap, else 1 + the minutes there are to walk; so two placements
    # conflict for a student exactly when gap <= travel.
    gap: ByteRows
    time_days: Ints
    time_weeks: Longs  # two words each
    time_start: Ints
    time_end: Ints
    time_first_date: Ints
    time_periods: Longs  # a bit for each period of the day that it fills
    overlap_from: Ints  # times are sorted by start, so those that overlap one lie in a range
    overlap_to: Ints
    meets: ByteRows  # [time][kind of date]

    travel: ByteRows  # [space][space], in minutes
    longest_walk: Int
    walk: ByteRows  # an instructor's penalty
    same_room: ByteRows
    space_building: Ints
    space_capacity: Ints
    space_room_start: Ints
    space_room: Ints
    rival_start: Ints  # the spaces that have an exclusive room in common with a space
    rival: Ints
    occupant_start: Ints
    closed: ByteRows  # [choice_closed][time]

    option_start: Ints
    option_time: Ints
    option_cost: Floats
    choice_start: Ints  # cheapest first
    choice_space: Ints
    choice_cost: Floats
    choice_closed: Ints
    choice_seats: Ints
    floor: Floats  # taken off a class's costs so that its best option and choice cost 0
    pinned: Bytes
    committed: Bytes
    movable: Ints
    movable_count: Int
    sharer_start: Ints  # the classes that may share a room with a class
    sharer: Ints
    space_needed: Ints


class Pairs(Block):
    """Rules on pairs, split into a part on times (*edges*) and a part on rooms (*links*).

    `masks[base + slot[key] * words + word]` has a bit for each of a class's options that
    breaks an edge, given where the class at its other end is now.
    """

    masks: Longs
    words: Ints
    overlap_base: Longs  # a class's masks by another's time: options that overlap it
    near_base: Longs  # options that some walk could not make in time
    hard_start: Ints
    hard_ties: Ints  # where a class's *ties* start: edges that nearly any move breaks
    hard_key: Ints
    hard_base: Longs
    soft_start: Ints
    soft_key: Ints
    soft_base: Longs
    soft_weight: Floats
    walker_start: Ints  # classes that must leave time to walk
    walker: Ints
    link_start: Ints
    link_other: Ints
    link_kind: Ints
    link_relation: Ints  # a soft link costs nothing while this, its time part, is broken
    link_weight: Floats
    relation_kind: Ints
    relation_low: Ints
    relation_high: Ints


class Groups(Block):
    """Rules on a whole set of classes, or on its classes of each date."""

    groups: Int
    weeks: Int
    group_kind: Ints
    group_low: Ints
    group_high: Ints
    group_penalty: Floats
    group_weight: Floats
    group_rounds: Bytes
    member_start: Ints
    member: Ints
    date_start: Ints  # dates that a group's classes cannot tell apart are counted once
    date_kind: Ints
    date_count: Ints
    class_group_start: Ints
    class_group: Ints
    shortest: Ints
    longest: Ints
    most_periods: Ints
    limit: Ints


class Students(Block):
    """A student has a *seat* for each subpart of each request. An empty one holds `classes`."""

    requests: Int
    seats: Int
    seat_start: Ints
    seat_student: Ints
    seat_request: Ints
    seat_weight: Floats
    seat_importance: Floats
    request_seat: Ints
    request_course: Ints
    request_order: Ints  # similar students next to one another
    flexible: Ints  # the requests with more than one way to be met
    flexible_heat: Floats  # identical students stay together: each feels its share of the heat
    flexible_count: Int
    prohibited_start: Ints
    prohibited: Ints
    course_width: Ints  # the most subparts of any configuration
    config_start: Ints
    part_start: Ints  # parents first
    part_class_start: Ints
    part_class: Ints
    class_config: Ints
    class_position: Ints  # of its subpart in its configuration
    parent: Ints
    has_alternative: Bytes
    extra_seats: Floats
    most_seats: Floats
    fair_share: Floats  # of its course's demand
    roster_start: Ints
    neighbour_start: Longs
    student_weight: Float
    avoidable_factor: Float
    distance_factor: Float


class Assignment(Block):
    """The current timetable, and what follows from it."""

    cost: Float
    floor_cost: Float  # the floors of the placed classes
    option: Ints  # -1 when unplaced
    choice: Ints
    slot: Ints  # [2c] is a class's time, and [2c + 1] its own option's number from 1
    space: Ints
    unplaced: Ints  # leaves out classes that have no option at all
    unplaced_count: Int
    list_position: Ints  # in `unplaced`, or among its space's occupants
    busy: ShortRows  # [space][time]: how many classes are in the way
    occupant: Ints
    occupant_count: Ints
    group_excess: Ints
    group_allowed: Ints  # what pinned classes break on their own
    group_cost: Floats
    day_periods: Longs  # scratch, for each day of the week
    date_excess: Ints
    broken_groups: Int
    tolerated: Int  # the excess of the groups that pinned classes break
    seat_class: Ints
    roster: Ints  # a class's seats
    roster_count: Ints
    roster_position: Ints
    load: Floats
    capacity: Floats
    neighbour: Ints  # the classes that share students with a class, rebuilt when stale
    neighbour_weight: Floats
    neighbour_count: Ints
    stale: Bytes

    best_cost: Float
    best_floor_cost: Float
    best_unplaced: Int
    best_tolerated: Int
    best_option: Ints
    best_choice: Ints
    best_seat_class: Ints


class Run(Block):
    """Settings that the schedule changes between calls, and scratch space."""

    temperature: Float
    water_level: Float  # great deluge's bound; 0 for annealing
    cooling: Float
    insisting: Int  # whether an unplaced class may displace a less urgent one at any cost
    discounting: Int  # whether avoidable conflicts are cheaper for now, so `cost` is not true
    class_round: Int
    student_round: Int
    round_position: Int
    twins_move_below: Float  # the temperature above which identical students stay put

    rng: Longs
    exponential: Floats
    gumbel: Floats
    urgency: Floats
    statistic_key: Longs  # conflict-based statistics, as a hash table that overwrites
    statistic_count: Ints
    statistic_mask: Int
    surprises: Floats  # per option: evictions that the ranking did not foresee

    frozen: Longs  # all ones for a class that may not be displaced
    open: Longs
    score: Floats
    room_bias: Floats
    picked_option: Int
    picked_choice: Int
    picked_score: Float
    blocker: Ints
    blocker_count: Int
    log_class: Ints  # where each class that a move has lifted came from
    log_option: Ints
    log_choice: Ints
    log_count: Int
    day: Ints
    stamp: Longs
    stamp_now: Int
    tally: Floats
    bundle: Ints  # the classes that a request would get
    other_bundle: Ints
    spare_bundle: Ints
    cursor: Ints


class State(Options, Pairs, Groups, Students, Assignment, Run):
    pass


class Snapshot(Block):
    """A timetable in the kernel's terms."""

    option: Ints
    choice: Ints
    seat_class: Ints
