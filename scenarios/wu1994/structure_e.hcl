# Part structure e (Table 23), for 10 products.
# It is simple: no two products share a part.
#
# RECONSTRUCTED: the table is missing from the available copy of the thesis. Each
# product has one part of its own here, which is a guess from the text.

include = ["study.hcl"]

table "bom" { file = "tables/structure_e.csv" }
table "demand" { file = "tables/demand_10.csv" }
