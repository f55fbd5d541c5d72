include = ["day.hcl"]

horizon {
  from = "2026-03-02"
  to   = "2026-03-03"
}
