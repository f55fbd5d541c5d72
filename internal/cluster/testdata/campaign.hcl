# A synthetic line with something of everything that must reach a worker.

line {
  cycle_time = 60
  window     = 90
  start      = "2026-03-02 06:00"
}

part "frame" { weight = 0.5 }
part "motor" {}
station "paint" {}

product "city" {
  parts      = { frame = 1 }
  times      = { paint = 50.5 }
  attributes = { colour = "red" }
}
product "cargo" {
  parts      = { frame = 1.5, motor = 2 }
  times      = { paint = 80 }
  attributes = { colour = "blue" }
}

demand "monday" {
  units    = { city = 8, cargo = 4 }
  previous = ["cargo"]
  frozen   = ["city"]
}
demand "tuesday" { units = { city = 9, cargo = 6 } }

sequencer "goal_chasing_1" { seeds = [1, 2] }
sequencer "batch" {}
sequencer "exact" { iterations = 100000 }
sequencer "auto" { iterations = 200 }
sequencer "local_search" {
  iterations = 20
  seeds      = [1, 2, 3]
}
sequencer "cycle" {
  type         = "miltenburg_1"
  repeat_cycle = true
}

measure "part_variance" {}
measure "work_overload" {}

rule "blue" {
  type    = "ratio"
  where   = { colour = "blue" }
  at_most = 1
  of      = 2
  hard    = true
}
