# Paint has scrambled the planned order. Which lane does each body take, and which leaves next?

table "orders" { file = "coming.csv" }
table "buffer" { file = "buffer.csv" }

shop "paint" { given = true }
shop "assembly" {
  buffer {
    lanes = 4
    depth = 5
    fill  = 8
  }
}

measure "stability" { file = "planned.csv" }

sequencer "auto" { time_limit = "1s" }
