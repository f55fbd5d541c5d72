# The Time Spread example, Table 4 of the thesis: three products at four stations.
# Time Spread as printed chases a target far below the work that is done, and so
# takes short jobs first. workload_chasing chases the mean workload instead.
#
#   time_spread      builds P2 P1 P3 P1 P2 P1 P3
#   workload_chasing builds P2 P1 P3 P1 P2 P3 P1

station "S1" {}
station "S2" {}
station "S3" {}
station "S4" {}

product "P1" { times = { S1 = 4, S2 = 2, S3 = 0, S4 = 5 } }
product "P2" { times = { S1 = 5, S2 = 3, S3 = 2, S4 = 2 } }
product "P3" { times = { S1 = 4, S2 = 6, S3 = 1, S4 = 0 } }

demand "table_4" { units = { P1 = 3, P2 = 2, P3 = 2 } }

sequencer "time_spread" {}
sequencer "workload_chasing" {}

measure "workload_variance" {}
measure "time_spread" {}
