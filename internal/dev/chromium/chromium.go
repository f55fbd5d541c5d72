// Package chromium starts a headless Chromium for tests and benchmarks.
package chromium

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/mmsrun/mmsrun/internal/dev/testrun"
)

// Start returns the context of a browser's first tab. It fails only if there is no browser.
func Start(ctx context.Context, width, height int) (tab context.Context, stop func(), err error) {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome", "chrome"} {
		path, err := exec.LookPath(name)
		if err != nil {
			continue
		}
		options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.WindowSize(width, height),
			chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
		if os.Geteuid() == 0 {
			options = append(options, chromedp.NoSandbox) // Chromium does not start as root otherwise
		}
		ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
		ctx, closeTab := chromedp.NewContext(ctx)
		return ctx, func() {
			closeTab()
			stopBrowser()
		}, nil
	}
	return nil, nil, errors.New("there is no chromium on PATH")
}

// ForTest is [Start] for the length of a test, which it skips if there is no browser and none is required.
func ForTest(t *testing.T, width, height int) context.Context {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	t.Cleanup(cancel)
	tab, stop, err := Start(ctx, width, height)
	if err != nil {
		testrun.Lack(t, err)
	}
	t.Cleanup(stop)
	return tab
}
