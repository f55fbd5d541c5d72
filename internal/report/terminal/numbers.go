package terminal

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// significant is how many digits a score shows. JSON has them all.
const significant = 6

// absent stands for a cell that has no number.
func absent() float64 { return math.NaN() }

func number(value float64) string { return numbers([]float64{value})[0] }

// numbers writes a column with as many decimals throughout as its values need.
func numbers(values []float64) []string {
	decimals := 0
	for _, value := range values {
		if value > 0 && !isExtreme(value) {
			needed := max(0, significant-1-int(math.Floor(math.Log10(value))))
			_, fraction, _ := strings.Cut(strconv.FormatFloat(value, 'f', needed, 64), ".")
			decimals = max(decimals, len(strings.TrimRight(fraction, "0")))
		}
	}
	cells := make([]string, len(values))
	for i, value := range values {
		switch {
		case math.IsNaN(value):
		case isExtreme(value):
			cells[i] = strconv.FormatFloat(value, 'g', significant, 64)
		default:
			cells[i] = strconv.FormatFloat(value, 'f', decimals, 64)
		}
	}
	return cells
}

func isExtreme(value float64) bool { return value >= 1e15 || value > 0 && value < 1e-4 }

// percent never rounds a difference away.
func percent(share float64) string {
	if share > 0 && share < 0.0005 {
		return "<0.1%"
	}
	return fmt.Sprintf("%.1f%%", 100*share)
}

func seconds(elapsed float64) string {
	if elapsed < 0.0005 {
		return "<0.001"
	}
	return fmt.Sprintf("%.3f", elapsed)
}

func mean(values []float64) float64 {
	// Summing differences keeps the mean of equal values equal to them.
	sum := 0.0
	for _, value := range values {
		sum += value - values[0]
	}
	return values[0] + sum/float64(len(values))
}

// spread returns the sample standard deviation, which one value does not have.
func spread(values []float64) float64 {
	centre, squares := mean(values), 0.0
	for _, value := range values {
		squares += (value - centre) * (value - centre)
	}
	return math.Sqrt(squares / float64(len(values)-1))
}
