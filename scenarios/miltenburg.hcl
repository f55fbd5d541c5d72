# Miltenburg's algorithm 1, and the two heuristics that repair it, by variance.
# "thesis" is the thesis's example. In "overlap", one repair runs into the next.
#
#              bound    heuristic 1   heuristic 2   optimum
#   thesis     96.125   116.375       111.125       104.375
#   overlap             40.977778     37.377778

product "P1" {}
product "P2" {}
product "P3" {}
product "P4" {}
product "P5" {}
product "P6" {}
product "P7" {}

demand "thesis" { units = { P1 = 25, P2 = 25, P3 = 25, P4 = 25, P5 = 4, P6 = 4, P7 = 4 } }
demand "overlap" { units = { P1 = 14, P2 = 14, P3 = 1, P4 = 1, P5 = 1, P6 = 14 } }

sequencer "miltenburg_1" {}
sequencer "miltenburg_3_h1" {}
sequencer "miltenburg_3_h2" {}
sequencer "assignment" {}

measure "variance" {}
