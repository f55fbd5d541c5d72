package report

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/supply"
	"github.com/mmsrun/mmsrun/internal/base/mix"
)

// These bound the chart series of a demand, however large the plant.
const (
	maxStretches       = 120
	maxChartedParts    = 9
	maxChartedStations = 60
)

// Rounding keeps the noise of summed decimals out of the figures, and the series short.
const (
	TotalDigits  = 12
	seriesDigits = 6
)

func analyse(p *framework.Problem, sequence framework.Sequence, open map[string]float64) *Analysis {
	stretches := cut(len(sequence.Products))
	drawn, products := supply.Drawn(p, sequence.Products)
	return &Analysis{
		Stretches: stretches,
		Parts:     analyseParts(drawn, products, stretches, open),
		Stations:  analyseStations(p, sequence.Units(), stretches),
	}
}

// cut returns the last positions of stretches that are equal, bar the last.
func cut(units int) []int {
	length := mix.CeilDiv(units, maxStretches)
	ends := make([]int, mix.CeilDiv(units, length))
	for i := range ends {
		ends[i] = min((i+1)*length, units)
	}
	return ends
}
