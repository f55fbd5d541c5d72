package belief

import "math"

// exp and log are good to two digits, which is enough for a leaning, and several times as fast as package math's.
func exp(x float64) float64 {
	whole := math.Floor(x * math.Log2E)
	part := float64(x*math.Log2E) - whole
	return math.Float64frombits(uint64(int64(whole)+1023)<<52) * (1 + float64(part*(0.6565+float64(part*0.3435))))
}

func log(x float64) float64 {
	bits := math.Float64bits(x)
	part := math.Float64frombits(bits&(1<<52-1)|1023<<52) - 1
	return math.Ln2 * (float64(int64(bits>>52)-1023) + float64(part*(1.3466-float64(part*0.3466))))
}
