package rate

// queue is a binary heap by distance. Package container/heap would allocate for each entry.
type queue []queued

type queued struct {
	distance int64
	group    int32
}

func (q *queue) push(entry queued) {
	heap := append(*q, entry)
	i := len(heap) - 1
	for ; i > 0 && heap[(i-1)/2].distance > entry.distance; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i], *q = entry, heap
}

func (q *queue) pop() queued {
	heap := *q
	least, last := heap[0], heap[len(heap)-1]
	i := 0
	for child := 1; child < len(heap)-1; i, child = child, 2*child+1 {
		if heap[child+1].distance < heap[child].distance {
			child++
		}
		if heap[child].distance >= last.distance {
			break
		}
		heap[i] = heap[child]
	}
	heap[i], *q = last, heap[:len(heap)-1]
	return least
}
