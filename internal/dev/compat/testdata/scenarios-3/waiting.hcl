table "orders" { file = "bodies.csv" }
table "buffer" {
  database = "sqlite:../outlets/mes.db"
  query    = "select '2' as \"order\", 1 as lane union all select '1', 2"
}

shop "paint" { given = true }
shop "assembly" {
  buffer {
    lanes = 2
    depth = 3
    fill  = 4
  }
}

sequencer "given" {}
