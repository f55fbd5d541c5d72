# A synthetic line that assembles three models of a cargo bicycle.
#
#   mmsrun scenarios/balance            sequences the day with today's stations
#   mmsrun balance scenarios/balance    gives the tasks to the fewest stations

variable "cycle_time" {
  default = 120
}

variable "tasks" {
  default = "tasks.csv"
}

line {
  cycle_time = var.cycle_time
  window     = var.cycle_time * 1.2
}

# Every task has a station, so this table gives the stations their times.
table "tasks" {
  file = var.tasks
}

table "orders" {
  file = "orders.csv"
}

objective {
  minimize = { work_overload = 1 }
}
