product "A" {}
product "B" {}
product "C" {}
demand "monday" { units = { A = 1, B = 2, C = 1 } }
sequencer "batch" {}
