package queueserver

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/rogpeppe/go-internal/lockedfile"
)

// serve runs the server until ctx ends.
func serve(ctx context.Context, options *server.Options, output io.Writer) error {
	unlock, err := claim(options.StoreDir)
	if err != nil {
		return err
	}
	defer unlock()
	queue, err := server.NewServer(options)
	if err != nil {
		return err
	}
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	queue.SetLogger(&logger{lines: log.New(output, "", log.LstdFlags), fail: fail}, false, false)
	queue.Start()
	for ctx.Err() == nil {
		if queue.ReadyForConnections(100 * time.Millisecond) {
			fmt.Fprintf(output, "mmsqueue is listening on %s\n", queue.ClientURL())
			<-ctx.Done()
		}
	}
	queue.Shutdown()
	queue.WaitForShutdown()
	if cause := context.Cause(ctx); errors.As(cause, new(failure)) {
		return cause
	}
	return nil
}

// claim locks the data folder, which the server does not: two servers would ruin it.
func claim(folder string) (unlock func(), err error) {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, fmt.Errorf("cannot make the data folder: %w", err)
	}
	var release func()
	locked := make(chan error, 1)
	go func() {
		var err error
		release, err = lockedfile.MutexAt(filepath.Join(folder, "mmsqueue.lock")).Lock()
		locked <- err
	}()
	select {
	case err := <-locked:
		return release, err
	case <-time.After(3 * time.Second): // time for one that is stopping to finish
		return nil, fmt.Errorf("another mmsqueue is using %s: stop it, or choose another --data", folder)
	}
}

// logger passes on the server's warnings, and turns its fatal errors into ours.
type logger struct {
	lines *log.Logger
	fail  context.CancelCauseFunc
}

func (l *logger) Fatalf(format string, args ...any) { l.fail(failure{fmt.Errorf(format, args...)}) }
func (l *logger) Errorf(format string, args ...any) { l.lines.Printf("error: "+format, args...) }
func (l *logger) Warnf(format string, args ...any)  { l.lines.Printf("warning: "+format, args...) }
func (*logger) Noticef(string, ...any)              {}
func (*logger) Debugf(string, ...any)               {}
func (*logger) Tracef(string, ...any)               {}
