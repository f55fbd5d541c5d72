# What every part structure of the study runs: the seven sequencers and the four
# measures of Cheng-Kung Wu's thesis (1994). See docs/research/thesis.md.
#
# There are no stations, so each part counts as one that takes a time unit a piece.

sequencer "goal_chasing_1" {}
sequencer "goal_chasing_2" {}
sequencer "time_spread" {}
sequencer "quick_and_dirty" {}
sequencer "miltenburg_1" {}
sequencer "miltenburg_3_h1" {}
sequencer "miltenburg_3_h2" {}

measure "goal_chasing_d" {}
measure "weighted_d" {}
measure "time_spread" {}
measure "variance" {}
