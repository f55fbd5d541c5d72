# Monden's example, Table 1 of the thesis: three products that share four parts.
#
#   goal_chasing_1 builds A3 A2 A1 A3 A2 A3 A3 A1 A2 A3
#   goal_chasing_2 builds A2 A3 A1 A3 A2 A3 A1 A3 A2 A3
#   exact proves that the first is optimal

part "a1" {}
part "a2" {}
part "a3" {}
part "a4" {}

product "A1" { parts = { a1 = 1, a3 = 1, a4 = 1 } }
product "A2" { parts = { a1 = 1, a2 = 1, a4 = 1 } }
product "A3" { parts = { a2 = 1, a3 = 1 } }

demand "monday" { units = { A1 = 2, A2 = 3, A3 = 5 } }

sequencer "goal_chasing_1" {}
sequencer "goal_chasing_2" {}
sequencer "miltenburg_3_h1" {}
sequencer "exact" {}

measure "goal_chasing_d" {}
measure "variance" {}
