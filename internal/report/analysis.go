package report

import (
	"strconv"

	"github.com/mmsrun/mmsrun/framework"
)

// These bound the chart series of a demand, however large the plant.
const (
	maxStretches       = 120
	maxChartedParts    = 9
	maxChartedStations = 60
)

// Rounding keeps the noise of summed decimals out of the figures, and the series short.
const (
	totalDigits  = 12
	seriesDigits = 6
)

func analyse(p *framework.Problem, sequence []int) *Analysis {
	stretches := cut(len(sequence))
	return &Analysis{
		Stretches: stretches,
		Parts:     analyseParts(p, sequence, stretches),
		Stations:  analyseStations(p, sequence, stretches),
	}
}

// cut returns the last positions of stretches that are equal, bar the last.
func cut(units int) []int {
	length := ceilDiv(units, maxStretches)
	ends := make([]int, ceilDiv(units, length))
	for i := range ends {
		ends[i] = min((i+1)*length, units)
	}
	return ends
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func rounded(x float64, digits int) float64 {
	if x == 0 {
		return 0 // never -0
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return x
}
