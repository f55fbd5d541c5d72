package queueserver

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"
	"github.com/nats-io/nats-server/v2/server"
)

// serve runs the server until ctx ends.
func serve(ctx context.Context, options *server.Options, output io.Writer) error {
	unlock, err := claim(options.StoreDir)
	if err != nil {
		return err
	}
	defer unlock()
	for again := true; again && err == nil && ctx.Err() == nil; {
		again, err = serveOnce(ctx, options, output)
	}
	return err
}

// serveOnce asks to be called again once a disk that failed takes writes, since the
// server would keep the stream disabled. It sets in options what must then stay the same.
func serveOnce(ctx context.Context, options *server.Options, output io.Writer) (again bool, err error) {
	queue, err := server.NewServer(options.Clone())
	if err != nil {
		return false, err
	}
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	watch := &logger{lines: log.New(output, "", log.LstdFlags), fail: fail, unwritten: make(chan string, 1)}
	queue.SetLogger(watch, false, false)
	queue.Start()
	for ctx.Err() == nil && !queue.ReadyForConnections(100*time.Millisecond) {
		continue
	}
	if address, listening := queue.Addr().(*net.TCPAddr); listening && ctx.Err() == nil {
		// The limit is a share of what is free at the start, which after a full disk may be next to nothing.
		options.Port, options.JetStreamMaxStore = address.Port, queue.JetStreamConfig().MaxStore
		fmt.Fprintf(output, "mmsqueue is listening on %s\n", queue.ClientURL())
		select {
		case <-ctx.Done():
		case cause := <-watch.unwritten:
			again = awaitDisk(ctx, queue, options, cause, watch.lines)
		}
	}
	queue.Shutdown()
	queue.WaitForShutdown()
	if cause := context.Cause(ctx); errors.As(cause, new(failure)) {
		return false, cause
	}
	return again, nil
}

// claim locks the data folder, which the server does not: two servers would ruin it.
func claim(folder string) (unlock func(), err error) {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, fmt.Errorf("cannot make the data folder: %w", err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Second) // time for one that is stopping to finish
	defer cancel()
	lock := flock.New(filepath.Join(folder, "mmsqueue.lock"))
	if _, err = lock.TryLockContext(ctx, 50*time.Millisecond); errors.Is(err, context.DeadlineExceeded) {
		return nil, fmt.Errorf("another mmsqueue is using %s: stop it, or choose another --data", folder)
	}
	return func() { _ = lock.Unlock() }, err // it ends with the process in any case
}

// logger passes on the server's warnings, and turns its fatal errors into ours.
type logger struct {
	lines *log.Logger
	fail  context.CancelCauseFunc
	// unwritten gets the cause of the first write that disabled a stream.
	unwritten chan string
}

func (l *logger) Errorf(format string, args ...any) {
	line := fmt.Sprintf(format, args...)
	l.lines.Print("error: ", line)
	// The server tells of this nowhere else, until a later write fails too.
	if _, cause, found := strings.Cut(line, "ritical write error: "); found {
		select {
		case l.unwritten <- cause:
		default:
		}
	}
}

func (l *logger) Fatalf(format string, args ...any) { l.fail(failure{fmt.Errorf(format, args...)}) }
func (l *logger) Warnf(format string, args ...any)  { l.lines.Printf("warning: "+format, args...) }
func (*logger) Noticef(string, ...any)              {}
func (*logger) Debugf(string, ...any)               {}
func (*logger) Tracef(string, ...any)               {}
