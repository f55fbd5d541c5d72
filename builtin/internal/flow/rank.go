package flow

// rank orders prefixes: by a stage's first levels, and then by how little they have reached ahead.
type rank [rankedLevels + 1]float64

func (a *rank) before(b *rank) bool {
	for i := range a {
		if a[i] != b[i] {
			return a[i] < b[i]
		}
	}
	return false
}

type children []child

// inOrder yields the children from the best on. Most are never asked for, so it sorts only as far as it is.
func (heap children) inOrder(yield func(*child) bool) {
	sink := func(i int) {
		for moved := heap[i]; ; {
			least := 2*i + 1
			if least+1 < len(heap) && heap[least+1].rank.before(&heap[least].rank) {
				least++
			}
			if least >= len(heap) || !heap[least].rank.before(&moved.rank) {
				heap[i] = moved
				return
			}
			heap[i], i = heap[least], least
		}
	}
	for i := len(heap)/2 - 1; i >= 0; i-- {
		sink(i)
	}
	for len(heap) > 0 && yield(&heap[0]) {
		if heap[0], heap = heap[len(heap)-1], heap[:len(heap)-1]; len(heap) > 0 {
			sink(0)
		}
	}
}
