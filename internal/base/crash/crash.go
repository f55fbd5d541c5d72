// Package crash turns a panic into an error that knows where it happened.
package crash

import (
	"fmt"
	"path"
	"reflect"
	"runtime"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Error is a panic. To hand it on to another goroutine, panic with it there.
type Error struct {
	cause any
	// stack begins where the panic was raised.
	stack   []runtime.Frame
	culprit string
}

func (e *Error) Error() string {
	if e.culprit == "" {
		return fmt.Sprintf("panic: %v", e.cause)
	}
	return fmt.Sprintf("panic in %s: %v", e.culprit, e.cause)
}

// Catch runs a function, and returns its panic or nil.
func Catch(run func()) (caught *Error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *Error:
			caught = cause
		default:
			caught = &Error{cause: cause, stack: stack()}
		}
	}()
	run()
	return nil
}

// stack returns the frames below the panic that is being recovered.
func stack() (below []runtime.Frame) {
	callers := make([]uintptr, 128)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	for frame, more := frames.Next(); more; frame, more = frames.Next() {
		if below = append(below, frame); frame.Function == "runtime.gopanic" {
			below = nil
		}
	}
	return below
}

// Suspect is a function, and the name of what it is the code of.
type Suspect struct {
	Name     string
	Function any
}

// Blame names the suspects that are nearest to the panic. Going by the stack costs nothing until then, and
// also finds the closures and methods that a function has handed out. Without a suspect, it gives the place alone.
func (e *Error) Blame(suspects []Suspect) {
	if e.culprit != "" {
		return
	}
	for i, frame := range e.stack {
		near := narrow(suspects, func(own runtime.Frame) bool { return path.Dir(own.File) == path.Dir(frame.File) })
		if len(near) == 0 {
			continue
		}
		for _, matches := range []func(own, called runtime.Frame) bool{
			func(own, called runtime.Frame) bool { return strings.HasPrefix(called.Function+".", own.Function+".") },
			func(own, called runtime.Frame) bool { return own.File == called.File },
		} {
			if nearer := narrow(near, func(own runtime.Frame) bool {
				return slices.ContainsFunc(e.stack[i:], func(called runtime.Frame) bool { return matches(own, called) })
			}); len(nearer) > 0 {
				near = nearer
			}
		}
		names := slices.Compact(lists.Map(near, func(s Suspect) string { return s.Name }))
		e.culprit = strings.Join(names, " or ") + ", at " + placeOf(frame)
		return
	}
	if i := slices.IndexFunc(e.stack, func(frame runtime.Frame) bool { return !strings.HasPrefix(frame.Function, "runtime.") }); i >= 0 {
		e.culprit = placeOf(e.stack[i])
	}
}

func placeOf(frame runtime.Frame) string {
	return fmt.Sprintf("%s:%d", path.Base(frame.File), frame.Line)
}

// narrow keeps the suspects whose function's own place passes a test.
func narrow(suspects []Suspect, keep func(own runtime.Frame) bool) []Suspect {
	return slices.DeleteFunc(slices.Clone(suspects), func(s Suspect) bool {
		function := runtime.FuncForPC(reflect.ValueOf(s.Function).Pointer())
		if function == nil {
			return true
		}
		file, _ := function.FileLine(function.Entry())
		return !keep(runtime.Frame{Function: function.Name(), File: file})
	})
}
