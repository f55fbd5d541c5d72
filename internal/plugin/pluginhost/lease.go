package pluginhost

import (
	"context"
	"errors"
)

// lease is one job's use of a process.
type lease struct {
	*process
	// ticket counts the jobs admitted up to this one.
	ticket int
	// joined says that other jobs were running when this one came.
	joined bool
}

// admit returns nil if the process takes no more jobs.
func (p *process) admit() *lease {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.retired || p.life.Err() != nil {
		return nil
	}
	p.running++
	p.admitted++
	return &lease{process: p, ticket: p.admitted, joined: p.running > 1}
}

func (p *process) jobs() int {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.running
}

// shared reports whether another job has run beside this one, and may be to blame.
func (l *lease) shared() bool {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.joined || l.admitted > l.ticket
}

// retire has the process stopped once its present jobs are over.
func (l *lease) retire() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.retired = true
}

func (l *lease) release() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.running--; l.retired && l.running == 0 {
		l.end(errors.New("it was replaced"))
	}
}

// acquire finds a place in the process that jobs share, and replaces that if it is over.
// An error is a [RestartError].
func (p *Plugin) acquire(ctx context.Context) (*lease, error) {
	if place := p.shared.Load().admit(); place != nil {
		return place, nil
	}
	// The start is not tied to this job, so that a slow one still serves the next.
	replaced := p.replacing.DoChan("", func() (any, error) {
		if p.shared.Load().open() {
			return nil, nil
		}
		next, err := p.launch(p.life)
		if err == nil {
			p.shared.Store(next)
		}
		return nil, err
	})
	select {
	case <-ctx.Done():
		return nil, RestartError{error: notRestarted(errors.New("the job's time ran out first")), pending: replaced}
	case result := <-replaced:
		if result.Err != nil {
			return nil, RestartError{error: notRestarted(result.Err), Lasting: true}
		}
	}
	if place := p.shared.Load().admit(); place != nil {
		return place, nil
	}
	place, err := p.acquireAlone(ctx)
	if err != nil {
		return nil, RestartError{error: notRestarted(err), Lasting: ctx.Err() == nil}
	}
	return place, nil
}

func (p *process) open() bool {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return !p.retired && p.life.Err() == nil
}

// acquireAlone starts a process for one job.
func (p *Plugin) acquireAlone(ctx context.Context) (*lease, error) {
	own, err := p.launch(ctx)
	if err != nil {
		return nil, err
	}
	place := own.admit()
	if place == nil {
		return nil, context.Cause(own.life)
	}
	place.retire()
	return place, nil
}
