package pluginhost

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/plugin/portable"
	"github.com/mmsrun/mmsrun/internal/plugin/wire"
	"github.com/mmsrun/mmsrun/internal/plugin/wire/pb"
)

// checker has the plugin hold one sequencer's options to a problem.
type checker struct {
	plugin    *Plugin
	sequencer string
	options   []framework.Option
	// broken spares each further demand the wait for a check that fails.
	broken atomic.Bool
}

// check passes the options if the plugin breaks down. An error here would blame the
// scenario and stop the whole run, where only this sequencer's jobs should fail.
func (c *checker) check(problem *framework.Problem, options framework.Options) error {
	if c.broken.Load() {
		return nil
	}
	verdict, err := c.ask(problem, options)
	if err != nil {
		c.broken.Store(true)
	}
	switch fault := clip(verdict.GetFault(), 2000); {
	case fault == "":
		return nil
	case verdict.GetOption() != "":
		return &framework.OptionError{Option: clip(verdict.GetOption(), 200), Message: fault}
	default:
		return errors.New(fault)
	}
}

func (c *checker) ask(problem *framework.Problem, options framework.Options) (verdict *pb.CheckResponse, err error) {
	request := &pb.CheckRequest{Sequencer: c.sequencer}
	if request.Problem, err = wire.EncodeProblem(portable.Problem(problem, c.plugin.spec.Registry)); err != nil {
		return nil, err
	}
	if request.Options, err = wire.EncodeOptions(portable.Options(problem, c.plugin.spec.Registry, c.options, options)); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(c.plugin.life, c.plugin.limits.start)
	defer cancel()
	place, err := c.plugin.acquire(ctx)
	if err != nil {
		return nil, err
	}
	defer place.release()
	if verdict, err = place.service.Check(ctx, request); err != nil {
		place.retire()
	}
	return verdict, err
}
