include = ["day.hcl"]

shop "paint" {}
shop "assembly" {
  buffer {
    lanes = 2
    depth = 3
  }
}

rule "roofs" {
  type      = "changeover"
  attribute = "sunroof"
  shop      = "paint"
}
