package planner

import (
	"context"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

// Chromium is the [Browser] of a chromedp context.
type Chromium struct{ context.Context }

// Navigate returns once the page is loaded.
func (c Chromium) Navigate(address string) error {
	return chromedp.Do(c.Context, chromedp.Navigate(address))
}

// Evaluate awaits an expression.
func (c Chromium) Evaluate(expression string) (string, error) {
	return chromedp.Run(c.Context, chromedp.Evaluate[string](expression, chromedp.EvalAwaitPromise))
}

// Type presses and releases each key.
func (c Chromium) Type(keys string, held []chromedp.Modifier) error {
	return chromedp.Do(c.Context, chromedp.KeyEvent(keys, chromedp.KeyModifiers(held...)))
}

// Mouse uses the left button.
func (c Chromium) Mouse(gesture Gesture, at Point, held []chromedp.Modifier) error {
	const down, up = input.DispatchMouseEventTypeMousePressed, input.DispatchMouseEventTypeMouseReleased
	var actions []chromedp.Action[chromedp.Void]
	for i, kind := range [][]input.DispatchMouseEventType{Press: {down}, Slide: {input.DispatchMouseEventTypeMouseMoved}, Release: {up}, DoubleClick: {down, up, down, up}}[gesture] {
		actions = append(actions, chromedp.MouseEvent(kind, at.X, at.Y, chromedp.ButtonLeft, chromedp.ClickCount(1+i/2), chromedp.ButtonModifiers(held...)))
	}
	return chromedp.Do(c.Context, actions...)
}

// Resize sets the size of the page.
func (c Chromium) Resize(width, height int) error {
	return chromedp.Do(c.Context, chromedp.EmulateViewport(int64(width), int64(height)))
}
