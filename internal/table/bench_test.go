package table

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/mmsrun/mmsrun/internal/dev/plant"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

func BenchmarkReadBOM(b *testing.B) {
	for _, c := range []struct {
		name string
		size plant.Size
	}{
		{"2400_units", plant.Size{Units: 2400, Products: 600, Parts: 4000, Stations: 60, Seed: 1}},
		{"12000_units", plant.Size{Units: 12000, Products: 3000, Parts: 20000, Stations: 200, Seed: 1}},
	} {
		b.Run(c.name, func(b *testing.B) { benchmarkRead(b, c.size, "bom.csv", "bom") })
	}
}

func BenchmarkReadWideTimes(b *testing.B) {
	benchmarkRead(b, plant.Size{Units: 12000, Products: 3000, Parts: 10, Stations: 200, Seed: 1}, "times.csv", "times")
}

func BenchmarkReadOrders(b *testing.B) {
	benchmarkRead(b, plant.Size{Units: 100_000, Products: 300, Parts: 10, Stations: 1, Seed: 1}, "orders.csv", "orders")
}

func benchmarkRead(b *testing.B, size plant.Size, name, kind string) {
	folder := b.TempDir()
	if err := plant.Make(size).Write(folder); err != nil {
		b.Fatal(err)
	}
	src := headed.Source{Path: filepath.Join(folder, name)}
	info, err := os.Stat(src.Path)
	if err != nil {
		b.Fatal(err)
	}
	b.SetBytes(info.Size())
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Read(kind, src); err != nil {
			b.Fatal(err)
		}
	}
}
