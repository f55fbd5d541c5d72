package output

import (
	"testing"

	"github.com/mmsrun/mmsrun/internal/dev/plant"
)

type byteCounter int

func (c *byteCounter) Write(data []byte) (int, error) {
	*c += byteCounter(len(data))
	return len(data), nil
}

// BenchmarkWrite times making the document and writing one format, analysis included.
func BenchmarkWrite(b *testing.B) {
	for _, c := range []struct {
		name string
		size plant.Size
	}{
		{"default", plant.Size{}},
		{"large", plant.Size{Units: 12_000, Products: 3000, Parts: 20_000, Stations: 200}},
		{"million", plant.Size{Units: 1_000_000, Products: 100}},
	} {
		b.Run(c.name, func(b *testing.B) {
			p := plant.Make(c.size).Problem()
			p.Measures = measures("variance")
			reports := run(b, caseOf("day", p, "quick_and_dirty"))
			for _, format := range []Format{JSON, CSV, XLSX, HTML} {
				b.Run(string(format), func(b *testing.B) {
					var size byteCounter
					for b.Loop() {
						size = 0
						if err := Write(&size, ofReports(reports), format); err != nil {
							b.Fatal(err)
						}
					}
					b.ReportMetric(float64(size)/1e6, "MB")
				})
			}
		})
	}
}
