package planner

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"golang.org/x/net/websocket"
)

// Firefox is a headless one, driven by WebDriver BiDi. It is not safe for concurrent use.
type Firefox struct {
	command *exec.Cmd
	socket  *websocket.Conn
	tab     string
	sent    int
}

type object = map[string]any

// preferences keep the browser to loopback, and to the one page.
const preferences = `user_pref("network.dns.disabled", true);
user_pref("network.proxy.type", 0);
user_pref("dom.ipc.processPrelaunch.enabled", false);
user_pref("fission.autostart", false);
`

// StartFirefox starts a program with its profile in an empty folder. It ends with ctx, or when it is closed.
func StartFirefox(ctx context.Context, program, profile string) (*Firefox, error) {
	const origin = "http://127.0.0.1"
	f := &Firefox{command: exec.CommandContext(ctx, program, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0", "--remote-allow-origins", origin)}
	f.command.Env = append(os.Environ(), "HOME="+profile)
	log, err := f.command.StderrPipe()
	if err = cmp.Or(err, os.WriteFile(filepath.Join(profile, "user.js"), []byte(preferences), 0o600)); err == nil {
		err = f.command.Start()
	}
	if err != nil {
		return nil, err
	}
	err = errors.New("firefox ended before it listened")
	for lines := bufio.NewScanner(log); lines.Scan(); {
		if _, address, listens := strings.Cut(lines.Text(), "WebDriver BiDi listening on "); listens {
			f.socket, err = websocket.Dial(address+"/session", "", origin)
			break
		}
	}
	go func() { _, _ = io.Copy(io.Discard, log) }() // or it would block
	var created struct{ Context string }
	if err == nil {
		err = cmp.Or(f.call("session.new", object{"capabilities": object{}}, nil), f.call("browsingContext.create", object{"type": "tab"}, &created))
	}
	if f.tab = created.Context; err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// Close ends the browser.
func (f *Firefox) Close() {
	if f.socket == nil || f.call("browser.close", object{}, nil) != nil {
		_ = f.command.Process.Kill() // it fails only if that has ended
	}
	_ = f.command.Wait() // how it ends does not matter
}

// call needs no more than the next message, as no event is asked for.
func (f *Firefox) call(method string, params object, result any) error {
	f.sent++
	var answer struct {
		Error, Message string
		Result         json.RawMessage
	}
	err := websocket.JSON.Send(f.socket, object{"id": f.sent, "method": method, "params": params})
	if err == nil {
		err = websocket.JSON.Receive(f.socket, &answer)
	}
	switch {
	case err != nil || answer.Error != "":
		return errors.Join(fmt.Errorf("%s: %s %s", method, answer.Error, answer.Message), err)
	case result == nil:
		return nil
	}
	return json.Unmarshal(answer.Result, result)
}

// Navigate returns once the page is loaded.
func (f *Firefox) Navigate(address string) error {
	return f.call("browsingContext.navigate", object{"context": f.tab, "url": address, "wait": "complete"}, nil)
}

// Evaluate awaits an expression.
func (f *Firefox) Evaluate(expression string) (string, error) {
	var answer struct {
		Result           struct{ Value string }
		ExceptionDetails *struct{ Text string }
	}
	err := f.call("script.evaluate", object{"expression": expression, "target": object{"context": f.tab}, "awaitPromise": true}, &answer)
	if answer.ExceptionDetails != nil {
		err = errors.New(answer.ExceptionDetails.Text)
	}
	return answer.Result.Value, err
}

// Type presses and releases each key.
func (f *Firefox) Type(keys string, held []chromedp.Modifier) error {
	codes := map[string]string{
		kb.Backspace: "\ue003", kb.Enter: "\ue006", kb.Escape: "\ue00c", kb.End: "\ue010", kb.Home: "\ue011", kb.ArrowLeft: "\ue012", kb.ArrowRight: "\ue014",
	}
	var actions []object
	for _, key := range strings.Split(keys, "") {
		actions = append(actions, object{"type": "keyDown", "value": cmp.Or(codes[key], key)}, object{"type": "keyUp", "value": cmp.Or(codes[key], key)})
	}
	return f.perform("key", actions, held)
}

// Mouse uses the left button.
func (f *Firefox) Mouse(gesture Gesture, at Point, held []chromedp.Modifier) error {
	move, down, up := object{"type": "pointerMove", "x": int(at.X), "y": int(at.Y)}, object{"type": "pointerDown", "button": 0}, object{"type": "pointerUp", "button": 0}
	return f.perform("pointer", [][]object{Press: {move, down}, Slide: {move}, Release: {up}, DoubleClick: {move, down, up, down, up}}[gesture], held)
}

func (f *Firefox) perform(device string, actions []object, held []chromedp.Modifier) error {
	send := func(device string, actions ...object) error {
		return f.call("input.performActions", object{"context": f.tab, "actions": []object{{"type": device, "id": device, "actions": actions}}}, nil)
	}
	if len(held) == 0 {
		return send(device, actions...)
	}
	modifier := "\ue009" // Ctrl
	if slices.Contains(held, kb.ModifierShift) {
		modifier = "\ue008"
	}
	return cmp.Or(send("key", object{"type": "keyDown", "value": modifier}), send(device, actions...), send("key", object{"type": "keyUp", "value": modifier}))
}

// Resize sets the size of the page.
func (f *Firefox) Resize(width, height int) error {
	return f.call("browsingContext.setViewport", object{"context": f.tab, "viewport": object{"width": width, "height": height}}, nil)
}
