package conformance

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/framework"
)

func inLots(p *framework.Problem) (products []int) {
	for product, units := range p.Demand {
		products = append(products, slices.Repeat([]int{product}, units)...)
	}
	return products
}

// flawed returns a sound sequencer, but for what flaw does to its products or its request.
func flawed(flaw func(context.Context, framework.Request, []int) error) Subject {
	return Subject{Sequencer: framework.Sequencer{Name: "flawed", Run: func(ctx context.Context, request framework.Request) (framework.Answer, error) {
		products := inLots(request.Problem)
		err := flaw(ctx, request, products)
		return framework.Answer{Sequence: request.Problem.Arrange(products)}, err
	}}}
}

func TestEachCheckFindsItsFlaw(t *testing.T) {
	var calls atomic.Int32
	deaf := func(context.Context, framework.Request, []int) error {
		<-t.Context().Done()
		return nil
	}
	for _, c := range []struct {
		check, fault string
		flaw         func(context.Context, framework.Request, []int) error
	}{
		{"meets the demand", "does not meet the demand", func(_ context.Context, _ framework.Request, products []int) error {
			products[0] = 1
			return nil
		}},
		{"meets the demand", "changed the problem", func(_ context.Context, request framework.Request, _ []int) error {
			request.Problem.Products[0].Times[0]++
			return nil
		}},
		{"survives edge cases", "with one unit: panic", func(_ context.Context, _ framework.Request, products []int) error {
			products[0], products[1] = products[1], products[0]
			return nil
		}},
		{"survives edge cases", "with products with no demand: no luck", func(_ context.Context, request framework.Request, _ []int) error {
			if slices.Contains(request.Problem.Demand, 0) {
				return errors.New("no luck")
			}
			return nil
		}},
		{"repeats with a seed", "the same seed", func(_ context.Context, _ framework.Request, products []int) error {
			if calls.Add(1) == 2 {
				slices.Reverse(products)
			}
			return nil
		}},
		{"repeats with a seed", "the same seed", func(_ context.Context, request framework.Request, products []int) error {
			slices.Reverse(products[:request.Cores])
			return nil
		}},
		{"keeps a deadline", "told to stop after 100ms", deaf},
		{"stops when cancelled", "told to stop after 100ms", func(ctx context.Context, _ framework.Request, _ []int) error {
			deadline, _ := ctx.Deadline()
			time.Sleep(time.Until(deadline))
			return nil
		}},
	} {
		t.Run(c.check, func(t *testing.T) {
			t.Parallel()
			check := Checks()[slices.IndexFunc(Checks(), func(check Check) bool { return check.Name == c.check })]
			if _, err := check.Run(t.Context(), flawed(c.flaw)); err == nil || !strings.Contains(err.Error(), c.fault) {
				t.Errorf("got %v, want %q", err, c.fault)
			}
		})
	}
}

func TestASequencerMayRefuse(t *testing.T) {
	for _, status := range []framework.Status{framework.StatusDeclined, framework.StatusInfeasible} {
		subject := Subject{Sequencer: framework.Sequencer{Name: "refuses", Run: func(context.Context, framework.Request) (framework.Answer, error) {
			return framework.Answer{Status: status}, nil
		}}}
		var notes string
		for _, check := range Checks() {
			note, err := check.Run(t.Context(), subject)
			if notes += note; err != nil {
				t.Errorf("%s: %v", check.Name, err)
			}
		}
		if !strings.Contains(notes, "4 of 4 problems") {
			t.Errorf("the notes are %q", notes)
		}
	}
}
