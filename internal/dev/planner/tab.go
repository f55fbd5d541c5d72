package planner

import (
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// Browser is one tab of any browser. Keys and modifiers are written as chromedp writes them.
type Browser interface {
	Navigate(address string) error
	// Evaluate awaits an expression whose value is text.
	Evaluate(expression string) (string, error)
	Type(keys string, held []chromedp.Modifier) error
	Mouse(gesture Gesture, at Point, held []chromedp.Modifier) error
	Resize(width, height int) error
}

// Gesture is one thing that the mouse does.
type Gesture int

// The gestures.
const (
	Press Gesture = iota
	Slide
	Release
	DoubleClick
)

// Tab is the board in a browser. Each gesture returns once the page has drawn its outcome.
type Tab struct {
	Browser
	// Fail is told of each error, which may be nil. It does not return from one that is not.
	Fail func(error)
}

// Point is a place in the window.
type Point struct{ X, Y float64 }

func (t Tab) settle(err error) {
	t.Fail(err)
	t.Await(`document.body?.ariaBusy === 'false'`)
}

// Ask returns the value of an expression in the page.
func Ask[T any](t Tab, expression string) (value T) {
	text, err := t.Evaluate(fmt.Sprintf(`(async () => JSON.stringify(await (%s) ?? null))()`, expression))
	if err == nil {
		err = json.Unmarshal([]byte(text), &value)
	}
	if err != nil {
		t.Fail(fmt.Errorf("%s: %w", expression, err))
	}
	return value
}

// Run runs statements in the page. They can call module for one of its modules.
func (t Tab) Run(statements string) {
	Ask[any](t, fmt.Sprintf("(async module => {%s})(name => import(`/assets/${name}.js`))", statements))
}

// Await returns once an expression holds. Its patience is only for telling a hang.
func (t Tab) Await(condition string) {
	const patience = time.Minute
	if !Ask[bool](t, fmt.Sprintf(`new Promise(resolve => {
		setTimeout(() => resolve(false), %d);
		const look = () => (%s) ? resolve(true) : setTimeout(look, 5);
		look();
	})`, patience.Milliseconds(), condition)) {
		t.Fail(fmt.Errorf("the page never came to %s; it says %q", condition, t.Text("#notices")))
	}
}

// Text returns what an element shows.
func (t Tab) Text(selector string) string {
	return Ask[string](t, fmt.Sprintf(`(e => e?.checkVisibility() ? e.innerText : '')(document.querySelector(%q))`, selector))
}

// Open loads a server's page, which then does not take a busy machine for a server that hangs.
func (t Tab) Open(s *Server) {
	t.Fail(t.Navigate(s.Address.String()))
	t.Run(`(await module('state')).state.patience = 1e9`)
	t.settle(nil)
}

// Look has the page ask the server now, and not at its next turn.
func (t Tab) Look() {
	t.Run(`await (await module('sync')).look()`)
	t.settle(nil)
}

// Press types some keys.
func (t Tab) Press(keys string, held ...chromedp.Modifier) { t.settle(t.Type(keys, held)) }

// Find looks for an order by the keys, and goes on with any others at once.
func (t Tab) Find(order string, then ...string) {
	// Unlike a keyboard, chromedp types the slash although the page has taken it for a command.
	t.Press("/" + kb.Backspace + order + kb.Enter + strings.Join(then, ""))
}

// At returns a point in an element, at a share of its width.
func (t Tab) At(selector string, share float64) Point {
	return Ask[Point](t, fmt.Sprintf(`(e => {
		e.scrollIntoView({block: 'nearest', inline: 'nearest'});
		const box = e.getBoundingClientRect();
		return {X: box.x + %g * box.width, Y: box.y + box.height / 2};
	})(document.querySelector(%q))`, share, selector))
}

// Order returns the point of a position, from 1, while the lanes show so many.
func (t Tab) Order(position, of int) Point {
	return t.At("[data-lane=orders]", (float64(position)-0.5)/float64(of))
}

// Click clicks at a point.
func (t Tab) Click(at Point, held ...chromedp.Modifier) {
	t.Fail(t.Mouse(Press, at, held))
	t.settle(t.Mouse(Release, at, held))
}

// ClickOn clicks in the middle of an element.
func (t Tab) ClickOn(selector string) { t.Click(t.At(selector, 0.5)) }

// DoubleClickOn clicks there twice.
func (t Tab) DoubleClickOn(selector string) { t.settle(t.Mouse(DoubleClick, t.At(selector, 0.5), nil)) }

// Carry presses at one point and moves to another.
func (t Tab) Carry(from, to Point) {
	t.settle(t.Mouse(Press, from, nil))
	t.Hover(to)
}

// Hover moves the mouse, with its button held.
func (t Tab) Hover(at Point) { t.settle(t.Mouse(Slide, at, nil)) }

// Drop lets go of the button.
func (t Tab) Drop(at Point) { t.settle(t.Mouse(Release, at, nil)) }

// Drag carries and drops.
func (t Tab) Drag(from, to Point) {
	t.Carry(from, to)
	t.Drop(to)
}
