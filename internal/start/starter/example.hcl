# A first scenario: three models on one line. Run it with
#
#   mmsrun scenario.hcl
#
# To start from your own spreadsheets instead: mmsrun init bom.xlsx demand.csv

# What the line consumes.
part "engine" {}
part "battery" {}
part "sunroof" {}
part "seat" {}

# What it builds: the parts in one unit, and attributes for rules to select by.
product "sedan" {
  parts      = { engine = 1, seat = 4 }
  attributes = { colour = "white" }
}

product "estate" {
  parts      = { engine = 1, sunroof = 1, seat = 5 }
  attributes = { colour = "blue" }
}

product "electric" {
  parts      = { battery = 1, sunroof = 1, seat = 4 }
  attributes = { colour = "white" }
}

# How many of each. Every demand gets a sequence of its own.
demand "monday" {
  units = { sedan = 6, estate = 4, electric = 2 }
}

# What to run. "auto" finds the best sequence that it can; the others are there to compare.
# "mmsrun list" shows every sequencer, measure and rule.
sequencer "auto" {}
sequencer "goal_chasing_1" {}
sequencer "batch" {}

# What to score. The first measure is the objective: steady use of every part.
measure "part_variance" {}
measure "max_part_deviation" {}
measure "variance" {}

# A rule limits what may follow what. Remove the # signs to try this one.
# rule "sunroofs" {
#   type    = "ratio"
#   where   = { product = ["estate", "electric"] }
#   at_most = 2
#   of      = 3
#   hard    = true
# }
