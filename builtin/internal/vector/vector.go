// Package vector holds the hot loops. Each has a pure Go version and, on amd64,
// an AVX2 one chosen at run time. Both do the same operations in the same order,
// without fused multiply-adds, so their results agree to the last bit.
//
// Every slice's length is a multiple of Lanes, and no slice is shorter than the first.
package vector

// Lanes is the number of values handled in one step.
const Lanes = 8

// Padded rounds a length up to a multiple of Lanes, and to at least Lanes.
func Padded(length int) int { return max(Lanes, (length+Lanes-1)&^(Lanes-1)) }

// Make returns a zeroed slice of padded length.
func Make(length int) []float64 { return make([]float64, Padded(length)) }

// AddScaled sets sum to a + factor*b. The slices may be the same.
func AddScaled(sum, a, b []float64, factor float64) {
	a, b = a[:len(sum)], b[:len(sum)]
	if useAVX2 {
		addScaledAVX2(sum, a, b, factor)
		return
	}
	addScaledGo(sum, a, b, factor)
}

func addScaledGo(sum, a, b []float64, factor float64) {
	for i := range sum {
		sum[i] = a[i] + float64(factor*b[i])
	}
}

// Norm says how weighted deviations add up to one number.
type Norm int

// The norms.
const (
	SumOfSquares Norm = iota
	SumOfSizes
	GreatestSize
)

// Deviation returns a norm of x*a - y*b, with a weight for each term.
func Deviation(norm Norm, weights, a, b []float64, x, y float64) float64 {
	a, b = a[:len(weights)], b[:len(weights)]
	if useAVX2 {
		return deviationAVX2(norm, weights, a, b, x, y)
	}
	return deviationGo(norm, weights, a, b, x, y)
}

func deviationGo(norm Norm, weights, a, b []float64, x, y float64) float64 {
	var lanes [Lanes]float64
	for i, weight := range weights {
		gap := float64(x*a[i]) - float64(y*b[i])
		switch lane := &lanes[i%Lanes]; norm {
		case SumOfSquares:
			*lane += float64(weight * float64(gap*gap))
		case SumOfSizes:
			*lane += float64(weight * max(gap, -gap))
		case GreatestSize:
			*lane = max(*lane, weight*max(gap, -gap))
		}
	}
	if norm == GreatestSize {
		return max(lanes[0], lanes[1], lanes[2], lanes[3], lanes[4], lanes[5], lanes[6], lanes[7])
	}
	return fold(&lanes)
}

// fold adds the lanes up in the order that vector registers do.
func fold(l *[Lanes]float64) float64 {
	return ((l[0] + l[4]) + (l[2] + l[6])) + ((l[1] + l[5]) + (l[3] + l[7]))
}

// Work takes every station through one unit. A worker starts at start, needs times
// and must stop at windows. Work sets next to where each starts on the next unit,
// and returns the overload and the idle time of all stations, and whether next
// differs from former anywhere. The slices start and next may be the same.
func Work(next, start, times, windows, former []float64, cycle float64) (overload, idle float64, differs bool) {
	start, times, windows, former = start[:len(next)], times[:len(next)], windows[:len(next)], former[:len(next)]
	if useAVX2 {
		return workAVX2(next, start, times, windows, former, cycle)
	}
	return workGo(next, start, times, windows, former, cycle)
}

func workGo(next, start, times, windows, former []float64, cycle float64) (overload, idle float64, differs bool) {
	var overloads, idles [Lanes]float64
	for l := range next {
		needed := start[l] + times[l]
		finish := min(needed, windows[l])
		ahead := finish - cycle
		late := max(ahead, 0)
		overloads[l%Lanes] += needed - finish
		idles[l%Lanes] += late - ahead
		differs = differs || late != former[l]
		next[l] = late
	}
	return fold(&overloads), fold(&idles), differs
}

// AddScaled32 is AddScaled in single precision.
func AddScaled32(sum, a, b []float32, factor float32) {
	a, b = a[:len(sum)], b[:len(sum)]
	if useAVX2 {
		addScaled32AVX2(sum, a, b, factor)
		return
	}
	addScaled32Go(sum, a, b, factor)
}

func addScaled32Go(sum, a, b []float32, factor float32) {
	for i := range sum {
		sum[i] = a[i] + float32(factor*b[i])
	}
}

// Below returns the indexes of the values that are less than a limit, in order. It keeps them in room.
func Below(values []float32, limit float32, room []int32) []int32 {
	room = room[:len(values)]
	if useAVX2 {
		return room[:belowAVX2(values, limit, room)]
	}
	return room[:belowGo(values, limit, room)]
}

func belowGo(values []float32, limit float32, indexes []int32) (count int) {
	for i, value := range values {
		if value < limit {
			indexes[count] = int32(i)
			count++
		}
	}
	return count
}

// Work16 is Work on whole numbers, of which four times as many fit into a register.
// Lengths are multiples of 2*Lanes, and a start plus a time must fit into an int16.
func Work16(next, start, times, windows, former []int16, cycle int16) (overload, idle int32, differs bool) {
	start, times, windows, former = start[:len(next)], times[:len(next)], windows[:len(next)], former[:len(next)]
	if useAVX2 {
		return work16AVX2(next, start, times, windows, former, cycle)
	}
	return work16Go(next, start, times, windows, former, cycle)
}

func work16Go(next, start, times, windows, former []int16, cycle int16) (overload, idle int32, differs bool) {
	for l := range next {
		needed := start[l] + times[l]
		finish := min(needed, windows[l])
		late := max(finish-cycle, 0)
		overload, idle = overload+int32(needed-finish), idle+int32(max(cycle-finish, 0))
		differs = differs || late != former[l]
		next[l] = late
	}
	return overload, idle, differs
}
