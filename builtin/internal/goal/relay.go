package goal

import (
	"sync"
	"sync/atomic"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/crash"
)

// Relay passes the best plan on to the host in the background, so that the host
// has it even while the search is in a long step. It stops when the result is called.
func (b *Best) Relay(report func(framework.Sequence)) (stop func()) {
	// The host dates a gain by its report, so a pause is a small part of the time so far, from first up to usual.
	// But it scores each report in full, so they are kept to a small share of the time.
	const first, usual, part, share = 20 * time.Millisecond, 200 * time.Millisecond, 5, 50
	origin := time.Now()
	b.unsent = new(atomic.Pointer[[]int32])
	b.unsent.Store(new(b.Classes))
	stopped := make(chan struct{})
	var relay sync.WaitGroup
	var crashed *crash.Error
	pass := func() {
		for pause := first; ; {
			select {
			case <-stopped:
				return
			case <-time.After(pause):
			}
			if classes, start := b.unsent.Swap(nil), time.Now(); classes != nil {
				report(b.goal.Sequence(*classes))
				pause = max(first, min(usual, time.Since(origin)/part), share*time.Since(start))
			}
		}
	}
	relay.Go(func() { crashed = crash.Catch(pass) })
	return func() {
		close(stopped)
		if relay.Wait(); crashed != nil {
			panic(crashed)
		}
	}
}
