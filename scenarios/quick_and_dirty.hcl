# Demand 6, 6, 1: the thesis's example for Quick and Dirty and for Miltenburg's
# algorithm 1. The latter would have to un-build P3 at stage 6, so it is infeasible.
# Its points still bound variance from below, at 4.307692. The optimum is 4.615385.
#
#   quick_and_dirty builds P1 P2 P1 P2 P1 P2 P3 P1 P2 P1 P2 P1 P2

product "P1" {}
product "P2" {}
product "P3" {}

demand "6_6_1" { units = { P1 = 6, P2 = 6, P3 = 1 } }

sequencer "quick_and_dirty" {}
sequencer "miltenburg_1" {}
sequencer "assignment" {}

measure "variance" {}
