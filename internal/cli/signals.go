package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"
)

// watchSignals returns a context that ends on Ctrl-C or SIGTERM, so that a command
// can wind up. A second such signal ends the process at once.
func watchSignals() (ctx context.Context, stop func()) {
	// While this is caught, a closed pipe fails one write and does not kill the process.
	// Ignoring it instead would be inherited by plugins.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	ctx, stop = context.WithCancel(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		stop()
		// A wrapper such as timeout(1) sends one signal twice: to the process and to its group.
		const echo = 100 * time.Millisecond
		first := time.Now()
		for range signals {
			if time.Since(first) > echo {
				os.Exit(exitInterrupted)
			}
		}
	}()
	return ctx, stop
}

// isClosedPipe reports whether writing to standard output failed only because its
// reader, such as head, has had enough.
func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsPipeClosing = syscall.Errno(109), syscall.Errno(232)
	write, ok := errors.AsType[*os.PathError](err)
	if !ok || write.Path != os.Stdout.Name() {
		return false
	}
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsPipeClosing))
}
