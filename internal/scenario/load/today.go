package load

import (
	"context"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
)

type clockKey struct{}

// WithClock has [Load] and its campaign tell the time by another clock than the computer's.
func WithClock(ctx context.Context, now func() time.Time) context.Context {
	return context.WithValue(ctx, clockKey{}, now)
}

func clockOf(ctx context.Context) func() time.Time {
	if now, isSet := ctx.Value(clockKey{}).(func() time.Time); isSet {
		return now
	}
	return time.Now
}

// Untimely reports an error if a horizon does not begin where its lines now stand, so that its plan must not be published.
func (c *Campaign) Untimely() error {
	if w := c.scenarios[0].week; w != nil {
		return w.past.Untimely(w.days, c.clock())
	}
	return nil
}

// overrideHorizon puts the options in place of a horizon's settings.
func (l *loader) overrideHorizon(h *decl.Horizon) {
	if l.options.Today {
		h.IsFromGiven, h.Now = true, l.now
	} else if !l.options.From.IsZero() {
		h.IsFromGiven, h.From = true, l.options.From
	}
	if days := l.options.Frozen; days != nil {
		h.Frozen, h.FrozenDays = time.Time{}, *days
		if *days > 0 && h.Published.Text == "" {
			l.faults.Errorf(h.At, `--frozen needs a published plan to freeze: name its folder in the horizon block, as in published = "plans"`)
		}
	}
}

// checkFrom reports whether the command line's first date leaves a horizon any.
func (l *loader) checkFrom(w *week) bool {
	if w.IsFromGiven && !w.To.IsZero() && w.From.After(w.To) {
		l.faults.Errorf(w.At, "--from is %s, which is after the horizon's last date, %s. Set a later one, or write days = 5 in place of to", dates.Text(w.From), dates.Text(w.To))
		return false
	}
	return true
}
