# Monday again, after the plan has gone out: four orders are cancelled, four are new,
# and the batteries come late. The new plan keeps the rules and stays close to published.csv.

include = ["line.hcl"]

line { start = "2026-03-02 06:00" }

table "orders" {
  file   = "orders_changed.csv"
  demand = "monday"
}
table "previous" { file = "previous.csv" }
table "supply" { file = "supply_late.csv" }

# These bodies are already on their way from the store.
demand "monday" {
  frozen = ["0041209", "0041210", "0041212", "0041295"]
}

measure "stability" { file = "published.csv" }

# Moving one van by one position costs as much as 5 seconds of a helper's time.
objective {
  minimize = { late = 1 }
}
objective {
  minimize = { stability = 5, work_overload = 1, colour_changes = 30, part_variance = 0.1 }
}
