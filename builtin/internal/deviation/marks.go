package deviation

import "github.com/mmsrun/mmsrun/builtin/internal/vector"

// marks keeps a vector for every few positions of a sequence, within a fixed
// amount of memory. Mark m belongs to the first m<<shift units.
type marks struct {
	shift, width int
	values       []float64
}

func newMarks(size, width int) marks {
	const budget = 8 << 20 // numbers: 64 MB
	m := marks{shift: 2, width: vector.Padded(width)}
	for size>>m.shift*m.width > budget {
		m.shift++
	}
	m.values = make([]float64, (size>>m.shift+1)*m.width)
	return m
}

func (m *marks) at(mark int) []float64 { return m.values[mark*m.width:][:m.width] }

// before returns the last mark that covers no more than the first k units, and how many it covers.
func (m *marks) before(k int) (values []float64, covered int) {
	return m.at(k >> m.shift), k >> m.shift << m.shift
}

// rebuild renews the marks that cover more than start units and at most end.
func (m *marks) rebuild(start, end int, items []int32, add func(values []float64, item int)) {
	for mark := start>>m.shift + 1; mark<<m.shift <= end; mark++ {
		values := m.at(mark)
		copy(values, m.at(mark-1))
		for _, item := range items[(mark-1)<<m.shift : mark<<m.shift] {
			add(values, int(item))
		}
	}
}
