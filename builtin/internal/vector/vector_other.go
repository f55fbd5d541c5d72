//go:build !amd64 || purego

package vector

const useAVX2 = false

// These are never called. They let the dispatch compile.
var (
	addScaledAVX2   = addScaledGo
	deviationAVX2   = deviationGo
	workAVX2        = workGo
	addScaled32AVX2 = addScaled32Go
	belowAVX2       = belowGo
	work16AVX2      = work16Go
)
