package shop

// Splice is otherwise reached only by days too large for brute force.
func (b Passage) Splice(exits []int) []int { return b.splice(exits) }
