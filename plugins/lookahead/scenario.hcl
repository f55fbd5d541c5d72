# Goal Chasing with and without look-ahead, on a synthetic demand. Build the plugin first:
#
#   go build -C plugins/lookahead
#   mmsrun plugins/lookahead/scenario.hcl

plugin "lookahead" { path = "./lookahead" }

part "frame" {}
part "motor" {}
part "basket" {}
part "child_seat" {}

product "city" { parts = { frame = 1, basket = 1 } }
product "electric" { parts = { frame = 1, motor = 1 } }
product "family" { parts = { frame = 1, motor = 1, child_seat = 2 } }
product "cargo" { parts = { frame = 1, motor = 2, basket = 3 } }

demand "monday" { units = { city = 9, electric = 6, family = 5, cargo = 3 } }

sequencer "goal_chasing_1" {}
sequencer "two_steps" {
  type    = "lookahead.goal_chasing"
  options = { steps = 2 }
}

measure "part_variance" {}
