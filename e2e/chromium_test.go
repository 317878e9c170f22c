package e2e

import (
	"context"
	"os"
	"os/exec"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"
)

// chromiumFlags spare a machine without a graphics card all the work that no test looks at.
var chromiumFlags = map[string]any{
	// Only WebGL goes through the emulated card. Painting whole pages with it costs as much as all the rest.
	"use-angle": "swiftshader-webgl", "enable-unsafe-swiftshader": true, "disable-gpu-compositing": true, "disable-gpu-rasterization": true,
	// The address bar that nobody sees is itself a web page, and the other features start a process or a frame for each visit.
	"disable-features": "WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,WebUIReloadButton," +
		"SpareRendererForSitePerProcess,BackForwardCache,RenderDocument,ProactivelySwapBrowsingInstance",
	"disable-background-networking": true, "disable-component-update": true, "disable-sync": true, "disable-quic": true,
	"disable-dev-shm-usage": true,
}

// chromium is a running browser.
type chromium struct {
	ctx  context.Context
	quit context.CancelFunc
}

// idleBrowsers wait for the next test, since starting one takes seconds.
var idleBrowsers struct {
	sync.Mutex
	list []chromium
}

// borrowBrowser gives a test a browser to itself. One in which a test has failed is not used again.
func borrowBrowser(t testing.TB) context.Context {
	t.Helper()
	c, ok := takeIdleBrowser()
	if !ok {
		c = startBrowser(t)
	}
	t.Cleanup(func() {
		if t.Failed() {
			c.quit()
			return
		}
		idleBrowsers.Lock()
		defer idleBrowsers.Unlock()
		idleBrowsers.list = append(idleBrowsers.list, c)
	})
	return c.ctx
}

func takeIdleBrowser() (c chromium, ok bool) {
	idleBrowsers.Lock()
	defer idleBrowsers.Unlock()
	if len(idleBrowsers.list) == 0 {
		return chromium{}, false
	}
	c, idleBrowsers.list = idleBrowsers.list[0], idleBrowsers.list[1:]
	return c, true
}

func quitBrowsers() {
	for _, c := range idleBrowsers.list {
		c.quit()
	}
}

func startBrowser(t testing.TB) chromium {
	t.Helper()
	options := []chromedp.ExecAllocatorOption{
		chromedp.ExecPath(findChromium(t)), chromedp.Headless, chromedp.NoFirstRun, chromedp.WSURLReadTimeout(patience),
	}
	for name, value := range chromiumFlags {
		options = append(options, chromedp.Flag(name, value))
	}
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium refuses to start as root otherwise
	}
	allocator, quit := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, _ := chromedp.NewContext(allocator) // it ends with the allocator
	if err := chromedp.Do(ctx); err != nil {
		quit()
		t.Fatal(err)
	}
	return chromium{ctx, quit}
}

func findChromium(t testing.TB) string {
	t.Helper()
	for _, name := range []string{os.Getenv("CHROMIUM"), "chromium", "chromium-browser", "google-chrome", "chrome",
		"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") != "" {
		t.Fatal("there is no Chromium on the PATH, and CI never skips the browser tests")
	}
	t.Skip("there is no Chromium on the PATH; name one in $CHROMIUM")
	return ""
}
