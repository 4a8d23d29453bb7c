"""Everything the planning kernel reads and writes.

A *party* is whatever can be in trouble and has a price: the groups, then the limits, then the
linked rules. An *item* is a demand, or a class counted on from the last demand.
"""

from solver.native.block import Block, Bytes, Float, Floats, Int, Ints, Longs

NO_GOAL = -1


class PlanState(Block):
    times: Int
    classes: Int
    demands: Int
    groups: Int
    parties: Int
    subjects: Int
    overlap_start: Ints
    overlap: Ints
    adjoin_start: Ints
    adjoin: Ints
    allowed_start: Ints
    allowed: Ints
    wish: Floats  # [class * times + time]: the time's penalty, or infinity
    size: Ints
    group: Ints  # of a demand
    stake: Ints  # how many times it counts if it is missed
    choice_start: Ints
    choice: Ints  # a demand's ways
    way_start: Ints
    way_class: Ints
    second_start: Ints
    second: Ints  # a demand's second subjects
    member_start: Ints
    bound_start: Ints
    bound: Ints  # the limits that a class is under, as parties
    measure: Ints  # by party
    row: Ints  # by party: where its cells start in `slack`
    use_start: Ints  # [measure * times + time]
    use_cell: Ints
    use_amount: Ints
    link_start: Ints
    link_class: Ints
    link_party: Ints
    link_table: Longs
    link_broken: Bytes  # [table + own time * times + the other's time]
    item_start: Ints
    item: Ints  # what could get a party out of trouble
    free_items: Int
    free_item: Ints

    time: Ints
    way: Ints
    seats_left: Ints
    members: Ints
    member: Ints  # the demands seated in a class
    of_subject: Ints  # [class * subjects + subject]
    held: Ints  # [group * times + time]: its classes at that very time,
    busy: Ints  # those that overlap it,
    beside: Ints  # and those that adjoin it
    slack: Ints
    trouble: Ints
    excess: Int  # over the limits, and broken links
    missed: Int  # students times courses
    clashes: Int  # students times pairs of classes
    isolated: Int
    mix: Int
    wishes: Float
    fine: Float  # what the move in hand has added in prices

    best_excess: Int
    best_lost: Int
    best_clashes: Int
    best_cost: Float
    best_wishes: Float
    best_time: Ints
    best_way: Ints

    alpha: Float
    beta: Float
    wish_weight: Float
    care: Float  # 0 while only trouble counts, and 1 when the cost does too
    temperature: Float
    miss_factor: Float  # the price of a missed course, in clashes
    price: Floats
    least_price: Floats
    most_price: Floats
    goal_excess: Int  # annealing ends on reaching these two
    goal_lost: Int
    rise: Float
    fall: Float
    focus: Int  # of 16 moves, those that start from a party in trouble
    round_steps: Int
    until_round: Int
    troubled_count: Int
    troubled: Ints
    rng: Longs
    exponential: Floats
