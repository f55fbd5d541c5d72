# A synthetic bank for two lines and two days of four slots.
table "orders" { file = "bank.csv" }
horizon {
  from        = "2026-03-02"
  to          = "2026-03-03"
  release     = "ready"
  due         = "due"
  empty_slots = 1
  line "north" { scenario = "line.hcl" }
  line "south" {
    scenario = "line.hcl"
    where    = { colour = "blue" }
  }
}
