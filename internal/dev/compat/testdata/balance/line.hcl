# Only one balance has two stations, and there is only one sequence.
variable "tasks" { default = "tasks.csv" }

line { cycle_time = 10 }
table "tasks" { file = var.tasks }
product "van" {}
demand "day" { units = { van = 2 } }
