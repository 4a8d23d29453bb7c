"""What the repair kernel keeps beside a `GridState`. A *cell* is period * rooms + room."""

from solver.native.block import Block, Float, Floats, Int, IntRows, Ints

NOWHERE = -1


class RepairState(Block):
    home: Ints  # NOWHERE for a lecture that cannot stay
    pinned: Ints
    least_room_cost: Floats
    cell: Ints
    unplaced: Int
    changes: Int
    order: Ints  # the lectures, with the `changes` that are not at home first
    position: Ints  # in `order`

    cap: Int
    unit: Float  # the smallest cost
    temperature: Float
    excess_price: Float  # of a change beyond the cap
    roams: Int  # whether lectures that have nothing to do with the disruption may move

    step: Int
    touched: Int
    journal: Ints  # the lectures that this step has lifted
    old_cell: Ints
    lifted_in: Ints  # the step
    limit: Int  # on changes, during this step
    push: Float  # the price of ejecting a lecture, during this step

    best_cost: Floats  # by number of changes
    best_cell: IntRows
