package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func fill[T float32 | float64 | int16](random *rand.Rand, length int) []T {
	values := make([]T, length)
	for i := range values {
		if values[i] = T(random.Float64() * 100); random.IntN(3) == 0 {
			values[i] = T(random.IntN(3) * 30)
		}
	}
	return values
}

func TestAVX2AgreesWithGoToTheLastBit(t *testing.T) {
	if !useAVX2 {
		t.Skip("this build or processor has no AVX2, so only the Go versions run")
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		length := Padded(random.IntN(70))
		a, b, c := fill[float64](random, length), fill[float64](random, length), fill[float64](random, length)
		got, want, factor := Make(length), Make(length), random.NormFloat64()

		AddScaled(got, a, b, factor)
		if addScaledGo(want, a, b, factor); !slices.Equal(got, want) {
			t.Fatalf("AddScaled gives %v, want %v", got, want)
		}
		for _, norm := range []Norm{SumOfSquares, SumOfSizes, GreatestSize} {
			if got, want := Deviation(norm, a, b, c, 3, factor), deviationGo(norm, a, b, c, 3, factor); got != want {
				t.Fatalf("norm %d gives %v, want %v", norm, got, want)
			}
		}
		// The second time, former holds the first result, with one value changed now and then.
		for former := Make(length); former != nil; {
			overload, idle, differs := Work(got, a, b, c, former, 30)
			wantOverload, wantIdle, wantDiffers := workGo(want, a, b, c, former, 30)
			if overload != wantOverload || idle != wantIdle || differs != wantDiffers || !slices.Equal(got, want) {
				t.Fatalf("Work gives %v %v %v %v, want %v %v %v %v", overload, idle, differs, got, wantOverload, wantIdle, wantDiffers, want)
			}
			if former = slices.Clone(want); !differs {
				break
			}
			former[random.IntN(length)] += float64(random.IntN(2))
		}

		x, y := fill[float32](random, length), fill[float32](random, length)
		x[random.IntN(length)] = float32(math.Inf(1))
		got32, want32 := make([]float32, length), make([]float32, length)
		AddScaled32(got32, x, y, float32(factor))
		if addScaled32Go(want32, x, y, float32(factor)); !slices.Equal(got32, want32) {
			t.Fatalf("AddScaled32 gives %v, want %v", got32, want32)
		}
		limit, room := x[random.IntN(length)], make([]int32, length)
		if got, want := Below(x, limit, make([]int32, length)), room[:belowGo(x, limit, room)]; !slices.Equal(got, want) {
			t.Fatalf("Below gives %v, want %v", got, want)
		}
	}
}

func TestWork16AgreesWithGo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		length := 2 * Padded(random.IntN(40))
		start, times, windows := fill[int16](random, length), fill[int16](random, length), fill[int16](random, length)
		got, want := make([]int16, length), make([]int16, length)
		wantOverload, wantIdle, _ := work16Go(want, start, times, windows, want, 30)
		former, change := slices.Clone(want), int16(random.IntN(2))
		former[random.IntN(length)] += change
		overload, idle, differs := Work16(got, start, times, windows, former, 30)
		if overload != wantOverload || idle != wantIdle || differs != (change == 1) || !slices.Equal(got, want) {
			t.Fatalf("got %v %v %v %v, want %v %v %v", overload, idle, differs, got, wantOverload, wantIdle, want)
		}
	}
}

// BenchmarkKernels runs each loop both ways, at the default plant's sizes.
func BenchmarkKernels(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	x, y, z := fill[float64](random, 904), fill[float64](random, 904), fill[float64](random, 904)
	p, q, room := fill[float32](random, 304), fill[float32](random, 304), make([]int32, 304)
	for _, kernel := range []struct {
		name          string
		plain, chosen func()
	}{
		{"AddScaled", func() { addScaledGo(z[:304], x, y, 2) }, func() { AddScaled(z[:304], x, y, 2) }},
		{"Deviation", func() { deviationGo(SumOfSquares, x, y, z, 2, 3) }, func() { Deviation(SumOfSquares, x, y, z, 2, 3) }},
		{"Work", func() { workGo(z[:64], x, y, x, y, 60) }, func() { Work(z[:64], x, y, x, y, 60) }},
		{"AddScaled32", func() { addScaled32Go(q, p, p, 2) }, func() { AddScaled32(q, p, p, 2) }},
		{"Below", func() { belowGo(p, 0, room) }, func() { Below(p, 0, room) }},
	} {
		for i, run := range []func(){kernel.plain, kernel.chosen} {
			b.Run(kernel.name+[]string{"/go", "/chosen"}[i], func(b *testing.B) {
				for b.Loop() {
					run()
				}
			})
		}
	}
}
