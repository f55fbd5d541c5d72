package output

import (
	"context"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/mmsrun/mmsrun/internal/dev/chromium"
	"github.com/mmsrun/mmsrun/internal/report"
)

// browser is a headless Chromium with one tab.
type browser struct {
	ctx context.Context

	mutex             sync.Mutex
	requests, console []string
}

func startBrowser(t *testing.T) *browser {
	t.Helper()
	ctx := chromium.ForTest(t, 1200, 900)
	b := &browser{ctx: ctx}
	if err := chromedp.Listen(ctx, b.record); err != nil {
		t.Fatal(err)
	}
	return b
}

func (b *browser) record(event any) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	switch event := event.(type) {
	case *network.EventRequestWillBeSent:
		b.requests = append(b.requests, event.Request.URL)
	case *log.EventEntryAdded:
		b.console = append(b.console, event.Entry.Text)
	case *runtime.EventConsoleAPICalled:
		b.console = append(b.console, "console."+string(event.Type))
	case *runtime.EventExceptionThrown:
		b.console = append(b.console, event.ExceptionDetails.Text)
	}
}

// load shows a page from loopback, and returns what it logged and what else it asked for.
func (b *browser) load(t *testing.T, html []byte) (console, requests []string) {
	t.Helper()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html")
		_, _ = w.Write(html)
	}))
	defer server.Close()
	if err := chromedp.Do(b.ctx, chromedp.Navigate(server.URL)); err != nil {
		t.Fatal(err)
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	console, requests, b.console, b.requests = b.console, b.requests, nil, nil
	return console, slices.DeleteFunc(requests, func(url string) bool { return url == server.URL+"/" || strings.HasPrefix(url, "data:") })
}

// show loads a document's page, which must be silent, self-contained and no wider than the window.
// It returns the document as a reader of the JSON has it.
func (b *browser) show(t *testing.T, d *report.Document) *report.Document {
	t.Helper()
	if console, requests := b.load(t, written(t, d, HTML)); len(console)+len(requests) > 0 {
		t.Errorf("the page logged %q and asked for %q", console, requests)
	}
	if ask[bool](t, b, `document.documentElement.scrollWidth > innerWidth`) {
		t.Error("the page is wider than the window")
	}
	return must(report.Read(written(t, d, JSON)))
}

// helpers read a page as a person would. A chart's values come from where its
// shapes lie against its labelled ticks.
const helpers = `
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const texts = selector => all(selector).map(e => e.textContent);
const figure = text => parseFloat(text.replaceAll(',', '')) * ({k: 1e3, M: 1e6}[text.at(-1)] ?? 1);
const scale = svg => {
	const ticks = all('text.y', svg), root = svg.closest('figure').textContent.includes('square-root');
	const [[y0, v0], [y1, v1]] = [ticks[0], ticks.at(-1)].map(t => [+t.getAttribute('y'), figure(t.textContent)]);
	return y => v0 + (v1 - v0) * ((y - y0) / (y1 - y0)) ** (root ? 2 : 1);
};
const values = (group, pattern) =>
	[...group.firstChild.getAttribute('d').matchAll(pattern)].map(m => scale(group.ownerSVGElement)(+m[1]));
const tops = /[ML][\d.]+ ([\d.]+)/g, bottoms = /V([\d.]+)/g;
`

func ask[T any](t *testing.T, b *browser, expression string) T {
	t.Helper()
	answer, err := chromedp.Run(b.ctx, chromedp.Evaluate[T]("(() => {"+helpers+"return "+expression+"})()"))
	if err != nil {
		t.Fatal(err)
	}
	return answer
}
