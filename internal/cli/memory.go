package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// garbageAllowance is the bytes of garbage that are not worth any effort.
const garbageAllowance = 128 << 20

func bytesInUse() uint64 {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	return live[0].Value.Uint64()
}

// limitGarbage has the collector run sooner as the data in use grows. By default the heap may
// double between collections, which a large order list cannot afford.
func limitGarbage() {
	const leastPercent, usualPercent = 20, 100
	if os.Getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(int(max(leastPercent, min(usualPercent, 100*garbageAllowance/max(1, bytesInUse())))))
	// Nothing holds this object, so the next collection calls again.
	runtime.AddCleanup(new(*int), func(struct{}) { limitGarbage() }, struct{}{})
}

// releaseMemory hands back what one stage of a large run has left, since the next one's buffers do not fit into its holes.
func releaseMemory() {
	if bytesInUse() > 2*garbageAllowance {
		debug.FreeOSMemory()
	}
}
