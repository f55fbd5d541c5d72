# The first plan was published whole. The second, in which order 3 was new, was killed just after it had begun to count.
variable "supplier" { default = "Acme" }

table "orders" { file = "orders.csv" }

line { cycle_time = "6h" }

shop "paint" {}
shop "assembly" {
  buffer {
    lanes = 2
    depth = 2
  }
}

station "trim" {}

part "seat" {
  station   = "trim"
  container = 4
  supplier  = var.supplier
}

product "van" { parts = { seat = 2 } }

sequencer "given" {}

horizon {
  from      = "2026-03-02"
  days      = 1
  published = "plans"
}

publish "plan" {
  database = "sqlite:mes.db"
  table    = "sequence"
}
publish "calloffs" { folder = "suppliers" }
publish "lineside" { file = "lineside.csv" }
