# Each type of rule that needs no table, scored on the sequence A A B A B B.

product "A" {}
product "B" {}

demand "six" { units = { A = 3, B = 3 } }

sequencer "given" {
  options = { sequence = ["A", "A", "B", "A", "B", "B"] }
}

# Scores 2: A A B and A B A each hold one A too many.
rule "ratio" {
  where   = { product = "A" }
  at_most = 1
  of      = 3
}

# Scores 2: both pairs of neighbouring A have fewer than two units between them.
rule "spacing" {
  where   = { product = "A" }
  min_gap = 2
}

# Scores 2: A A and B B are each one unit too long.
rule "run" {
  attribute = "product"
  max       = 1
}

# Scores 3: the product changes three times.
rule "changeover" {
  attribute = "product"
}

# Scores 2: B comes right after A twice.
rule "follow" {
  where    = { product = "A" }
  must_not = { product = "B" }
}

# Scores 2: the last A is two positions late.
rule "position" {
  where  = { product = "A" }
  latest = 2
}

# Scores 1: the first three positions hold one A too many.
rule "quantity" {
  where = { product = "A" }
  every = 3
  max   = 1
}

# Scores 1: one A comes after the first B.
rule "precedence" {
  where  = { product = "A" }
  before = { product = "B" }
}

# Scores 5.5: the variance of the two products.
rule "spread" {
  attribute = "product"
}
