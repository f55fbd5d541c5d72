package goal

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/mmsrun/mmsrun/framework"
)

// Otherwise a short search would seem to gain in its second half what it gained in its first. The clock is a fake.
func TestAGainIsReportedSoonAfterItIsMade(t *testing.T) {
	for _, made := range []time.Duration{25 * time.Millisecond, 60 * time.Millisecond, 270 * time.Millisecond, 5050 * time.Millisecond} {
		synctest.Test(t, func(t *testing.T) {
			g := &Goal{Problem: &framework.Problem{}, Levels: []Level{nil}, Classes: []Class{{}}}
			best, start, reported := &Best{Plan: Plan{[]int32{0}, Value{2}}, goal: g}, time.Now(), time.Duration(0)
			stop := best.Relay(func(framework.Sequence) { reported = time.Since(start) })
			time.Sleep(made)
			best.Offer(Plan{[]int32{0}, Value{1}})
			time.Sleep(time.Second)
			stop()
			if late := reported - made; late < 0 || late > min(20*time.Millisecond+made/4, 200*time.Millisecond) {
				t.Errorf("a gain at %v is reported at %v", made, reported)
			}
		})
	}
}
