package planner

import (
	"context"
	"fmt"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// Tab is the board in a browser. Each gesture returns once the page has drawn its outcome.
type Tab struct {
	Context context.Context
	// Fail is told of any error, and does not return.
	Fail func(error)
}

// Point is a place in the window.
type Point struct{ X, Y float64 }

func (t Tab) do(actions ...chromedp.Action[chromedp.Void]) {
	if err := chromedp.Do(t.Context, actions...); err != nil {
		t.Fail(err)
	}
	t.Await(`document.body?.ariaBusy === 'false'`)
}

// Ask returns the value of an expression in the page.
func Ask[T any](t Tab, expression string) T {
	value, err := chromedp.Run(t.Context, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
	if err != nil {
		t.Fail(fmt.Errorf("%s: %w", expression, err))
	}
	return value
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

// Open loads a server's page.
func (t Tab) Open(s *Server) { t.do(chromedp.Navigate(s.Address.String())) }

// Press types some keys.
func (t Tab) Press(keys string, modifiers ...chromedp.Modifier) {
	t.do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
}

// Find looks for an order by the keys.
func (t Tab) Find(order string) {
	// Unlike a keyboard, chromedp types the slash although the page has taken it for a command.
	t.Press("/" + kb.Backspace + order + kb.Enter)
	t.Await(`document.activeElement.id === 'timeline'`)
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

func (t Tab) mouse(kind input.DispatchMouseEventType, at Point, modifiers ...chromedp.Modifier) {
	t.do(chromedp.MouseEvent(kind, at.X, at.Y, chromedp.ButtonLeft, chromedp.ClickCount(1), chromedp.ButtonModifiers(modifiers...)))
}

// Click clicks at a point.
func (t Tab) Click(at Point, modifiers ...chromedp.Modifier) {
	t.mouse(input.DispatchMouseEventTypeMousePressed, at, modifiers...)
	t.mouse(input.DispatchMouseEventTypeMouseReleased, at, modifiers...)
}

// ClickOn clicks in the middle of an element.
func (t Tab) ClickOn(selector string) { t.Click(t.At(selector, 0.5)) }

// Carry presses at one point and moves to another.
func (t Tab) Carry(from, to Point) {
	t.mouse(input.DispatchMouseEventTypeMousePressed, from)
	t.Hover(to)
}

// Hover moves the mouse, with its button held.
func (t Tab) Hover(at Point) { t.mouse(input.DispatchMouseEventTypeMouseMoved, at) }

// Drop lets go of the button.
func (t Tab) Drop(at Point) { t.mouse(input.DispatchMouseEventTypeMouseReleased, at) }

// Drag carries and drops.
func (t Tab) Drag(from, to Point) {
	t.Carry(from, to)
	t.Drop(to)
}
