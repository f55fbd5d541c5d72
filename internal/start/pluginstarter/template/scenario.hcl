# Compares the plugin with a built-in sequencer. Build the plugin first.
plugin "mine" { path = "./myplugin" }

part "frame" {}
part "motor" {}
part "basket" {}

product "city" { parts = { frame = 1, basket = 1 } }
product "electric" { parts = { frame = 1, motor = 1 } }
product "cargo" { parts = { frame = 1, motor = 2, basket = 2 } }

demand "monday" { units = { city = 5, electric = 3, cargo = 2 } }

sequencer "shuffle" {
  type       = "mine.shuffle"
  iterations = 5000
}
sequencer "goal_chasing_1" {}
