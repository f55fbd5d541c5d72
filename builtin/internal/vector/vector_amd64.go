//go:build !purego

package vector

import "golang.org/x/sys/cpu"

// useAVX2 never changes after start-up.
var useAVX2 = cpu.X86.HasAVX2

//go:noescape
func addScaledAVX2(sum, a, b []float64, factor float64)

//go:noescape
func deviationAVX2(norm Norm, weights, a, b []float64, x, y float64) float64

//go:noescape
func workAVX2(next, start, times, windows, former []float64, cycle float64) (overload, idle float64, differs bool)

//go:noescape
func addScaled32AVX2(sum, a, b []float32, factor float32)

//go:noescape
func belowAVX2(values []float32, limit float32, indexes []int32) (count int)

//go:noescape
func work16AVX2(next, start, times, windows, former []int16, cycle int16) (overload, idle int32, differs bool)
