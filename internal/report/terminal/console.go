// Package terminal shows results and progress to a person at a terminal.
package terminal

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/jedib0t/go-pretty/v6/text"
	"golang.org/x/term"

	"github.com/mmsrun/mmsrun/internal/base/safetext"
)

// Width returns the columns of the terminal behind w, or 0 if w is no terminal.
func Width(w io.Writer) int {
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return 0
	}
	if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}

// Console is standard error while a command works: lines that stay, and on a
// terminal one line of progress below them. It is safe for concurrent use.
type Console struct {
	mutex sync.Mutex
	to    io.Writer
	width func() int

	activity, status string
	finished, total  int
	since            time.Time
	drawn            int // columns that the progress line takes on the screen
}

// NewConsole returns a console that writes to w.
func NewConsole(w io.Writer) *Console {
	return &Console{to: w, width: func() int { return Width(w) }}
}

// Say writes a message that stays.
func (c *Console) Say(message string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.erase()
	fmt.Fprintln(c.to, safetext.Lines(message))
}

// SetProgress records how many jobs are finished.
func (c *Console) SetProgress(finished, total int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.finished, c.total = finished, total
}

// SetStatus replaces the text at the end of the progress line.
func (c *Console) SetStatus(status string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.status = status
}

// Show draws the progress of an activity until the function that it returns is
// called. It draws only on a terminal, and only once there has been time to wonder.
func (c *Console) Show(activity string) (hide func()) {
	if c.width() == 0 || os.Getenv("TERM") == "dumb" {
		return func() {}
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.activity, c.since = activity, time.Now()
	stop := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		const patience, frame = 400 * time.Millisecond, 100 * time.Millisecond
		for pause := patience; ; pause = frame {
			select {
			case <-stop:
				return
			case now := <-time.After(pause):
				c.draw(now)
			}
		}
	})
	return func() {
		close(stop)
		drawing.Wait()
		c.mutex.Lock()
		defer c.mutex.Unlock()
		c.erase()
		c.finished, c.total, c.status = 0, 0, ""
	}
}

// echo is what a terminal adds to the progress line on Ctrl-C. It must not wrap, and is erased too.
const echo = "^C"

// draw and erase use only a carriage return and spaces, which every terminal knows.
func (c *Console) draw(now time.Time) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	line := c.activity
	if c.total > 1 {
		const cells = 12
		full := min(cells, cells*c.finished/c.total)
		line += fmt.Sprintf(" [%s%s] %d/%d jobs", strings.Repeat("#", full), strings.Repeat(".", cells-full), c.finished, c.total)
	}
	line += fmt.Sprintf("  %v  %s", now.Sub(c.since).Truncate(time.Second), safetext.Line(c.status))
	line = shorten(strings.TrimSpace(line), c.width()-1-len(echo))
	width := text.StringWidth(line)
	fmt.Fprintf(c.to, "\r%s%*s", line, max(0, c.drawn-width), "")
	c.drawn = max(c.drawn, width)
}

func (c *Console) erase() {
	if c.drawn > 0 {
		fmt.Fprintf(c.to, "\r%*s\r", c.drawn+len(echo), "")
		c.drawn = 0
	}
}

// shorten cuts safe text to a number of columns.
func shorten(safe string, columns int) string {
	if text.StringWidth(safe) <= columns {
		return safe
	}
	used := 0
	for i, r := range safe {
		if used += text.RuneWidth(r); used > columns-len(ellipsis) {
			return safe[:i] + ellipsis
		}
	}
	return safe
}

const ellipsis = "..."
