# Part structure f (Table 24), for 10 products.
# It is moderate: few parts are shared, and every quantity is 1.
#
# RECONSTRUCTED: the table is missing from the available copy of the thesis. This is
# structure g with every quantity set to 1, as b is to c and i is to j.

include = ["study.hcl"]

table "bom" { file = "tables/structure_f.csv" }
table "demand" { file = "tables/demand_10.csv" }
