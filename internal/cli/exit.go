package cli

// The exit codes. Where several apply, the order is usage, interrupted, failed, unmet.
const (
	exitOK          = 0
	exitFailed      = 1
	exitUsage       = 2
	exitUnmet       = 3
	exitInterrupted = 130
)

// exitError ends a command with a code. Any other error is the user's input at
// fault, and ends it with exitUsage.
type exitError struct {
	code int
	// cause is nil if the command has said all there is to say.
	cause error
}

func (e *exitError) Error() string {
	if e.cause == nil {
		return ""
	}
	return e.cause.Error()
}

func (e *exitError) Unwrap() error { return e.cause }
