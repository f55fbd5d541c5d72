# A synthetic demand with no orders at all.
part "a" {}
part "b" {}
product "A" { parts = { a = 1 } }
product "B" { parts = { a = 2, b = 1 } }
product "C" { parts = { b = 3 } }
demand "monday" {
  units  = { A = 5, B = 4, C = 2 }
  frozen = ["B"]
}
measure "part_variance" {}
measure "max_deviation" {}
sequencer "batch" {}
