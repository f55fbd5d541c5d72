# A plugin in Python against even spacing alone, on a synthetic demand. On Debian:
#
#   apt-get install python3-grpcio python3-protobuf python3-cryptography
#   mmsrun plugins/python/scenario.hcl
#
# Elsewhere, name an interpreter that has those packages: --var python=PATH

variable "python" { default = "/usr/bin/python3" }

plugin "python" {
  path = var.python
  args = ["jitter.py"]
}

part "frame" {}
part "motor" {}
part "basket" {}
part "child_seat" {}

product "city" { parts = { frame = 1, basket = 1 } }
product "electric" { parts = { frame = 1, motor = 1 } }
product "family" { parts = { frame = 1, motor = 1, child_seat = 2 } }
product "cargo" { parts = { frame = 1, motor = 2, basket = 3 } }

demand "monday" { units = { city = 12, electric = 5, family = 5, cargo = 2 } }

sequencer "quick_and_dirty" {}
sequencer "jitter" {
  type       = "python.jitter"
  iterations = 500
  options    = { reach = 0.4 }
}

measure "part_variance" {}
