package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// limitGarbage has the collector run sooner as the data in use grows. By default the heap may
// double between collections, which a large order list cannot afford.
func limitGarbage() {
	const allowance, leastPercent, usualPercent = 128 << 20, 20, 100
	if os.Getenv("GOGC") != "" {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(max(leastPercent, min(usualPercent, 100*allowance/max(1, live[0].Value.Uint64())))))
	// Nothing holds this object, so the next collection calls again.
	runtime.AddCleanup(new(*int), func(struct{}) { limitGarbage() }, struct{}{})
}
