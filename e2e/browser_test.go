package e2e

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/storage"
	"github.com/chromedp/chromedp"
)

var screenshots = flag.String("screenshots", "", "a folder to save screenshots of the pages in")

// page is a tab of a headless Chromium. A test fails if its console shows an error.
type page struct {
	t         testing.TB
	ctx       context.Context
	server    *server
	downloads string

	mu        sync.Mutex
	tolerated []string
}

func (s *server) browse(path string) *page {
	t := s.t
	t.Helper()
	ctx, closeTab := chromedp.NewContext(borrowBrowser(t))
	p := &page{t: t, ctx: ctx, server: s, downloads: t.TempDir()}
	messages := chromedp.Console(ctx)
	var watching sync.WaitGroup
	watching.Go(func() {
		for message, err := range messages {
			if err != nil {
				return
			}
			if !s.wasDown.Load() || !isLostConnection(message.Text) {
				p.judge(message)
			}
		}
	})
	t.Cleanup(func() {
		closeTab()
		watching.Wait()
	})
	p.do(chromedp.EmulateViewport(1366, 768))
	must(chromedp.CallBrowser(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: p.downloads}))
	// An earlier test may have had this port, and cookies belong to all ports.
	must(chromedp.Call(ctx, storage.ClearDataForOrigin, storage.ClearDataForOriginParams{Origin: s.url, StorageTypes: "cookies,local_storage"}))
	p.visit(path)
	return p
}

// isLostConnection knows Chromium's words for a request that was under way, or was made, while the server was down.
func isLostConnection(text string) bool {
	return strings.Contains(text, "net::ERR_") || strings.Contains(text, "WebSocket connection")
}

func (p *page) judge(message chromedp.ConsoleMessage) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, text := range p.tolerated {
		if strings.Contains(message.Text, text) {
			return
		}
	}
	if message.Type == chromedp.ConsoleError || message.Type == chromedp.ConsoleException {
		p.t.Errorf("the console shows an error at %s:%d: %s", message.URL, message.Line+1, message.Text)
	}
}

// tolerate lets pass the console errors that hold a text, where a test causes them on purpose.
func (p *page) tolerate(text string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.tolerated = append(p.tolerated, text)
}

func (p *page) do(actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	if err := chromedp.Do(ctx, actions...); err != nil {
		p.t.Fatal(err)
	}
}

func (p *page) visit(path string) {
	p.t.Helper()
	p.do(chromedp.Navigate(p.server.url + path))
}

// scripts may use $ and $$ for querySelector and an array of querySelectorAll.
const prelude = "const $ = (s) => document.querySelector(s), $$ = (s) => [...document.querySelectorAll(s)];"

func try[T any](p *page, expression string) (T, error) {
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	return chromedp.Run(ctx, chromedp.Evaluate[T]("(async () => {"+prelude+"return "+expression+"})()", chromedp.EvalAwaitPromise))
}

// ask evaluates an expression in the page.
func ask[T any](p *page, format string, args ...any) T {
	p.t.Helper()
	value, err := try[T](p, fmt.Sprintf(format, args...))
	if err != nil {
		p.t.Fatalf("%s: %v", fmt.Sprintf(format, args...), err)
	}
	return value
}

// until waits for an expression to be true. It rides out a change of page.
func (p *page) until(format string, args ...any) {
	p.t.Helper()
	expression := fmt.Sprintf(format, args...)
	atLeisure(p.t, expression, func() bool {
		holds, _ := try[bool](p, "Boolean("+expression+")")
		return holds
	})
}

func (p *page) shows(selector, text string) {
	p.t.Helper()
	p.until("$$(%q).some((e) => e.checkVisibility() && e.textContent.includes(%q))", selector, text)
}

// click uses the mouse, on the first visible and enabled element that matches.
func (p *page) click(selector string) { p.t.Helper(); p.clickText(selector, "") }

func (p *page) clickText(selector, text string) {
	p.t.Helper()
	element := fmt.Sprintf("$$(%q).find((e) => e.checkVisibility() && !e.disabled && e.textContent.includes(%q))", selector, text)
	p.until("document.readyState === 'complete' && %s", element)
	eventually(p.t, "a click lands on "+element, func() bool {
		at, err := try[[2]float64](p, fmt.Sprintf("(%s)(() => %s)", aim, element))
		if err != nil {
			return false
		}
		p.do(chromedp.MouseClickXY(at[0], at[1]))
		missed, _ := try[bool](p, "window.endClick?.() ?? false") // a new page means a hit
		return !missed
	})
}

// aim gives an element's centre. The page may scroll or shift before the mouse
// arrives, so until endClick it swallows a click that is no longer on the element.
const aim = `(find) => {
	const guard = new AbortController();
	let missed = false;
	const isOn = ({x, y}, r) => r && r.left <= x && x <= r.right && r.top <= y && y <= r.bottom;
	const target = find();
	for (const name of ["pointerdown", "mousedown", "pointerup", "mouseup", "click"]) {
		addEventListener(name, (event) => {
			if (name.startsWith("pointer")) missed ||= !isOn(event, (target.isConnected ? target : find())?.getBoundingClientRect());
			if (missed) { event.preventDefault(); event.stopImmediatePropagation() }
		}, {capture: true, signal: guard.signal});
	}
	window.endClick = () => (guard.abort(), missed);
	target.scrollIntoView({block: "nearest"});
	const r = target.getBoundingClientRect();
	return [r.x + r.width / 2, r.y + r.height / 2];
}`

// fill types over a field's text.
func (p *page) fill(selector, text string) {
	p.t.Helper()
	p.click(selector)
	ask[bool](p, "document.activeElement.select() ?? true")
	p.do(chromedp.KeyEvent(cmp.Or(text, "\b")))
}

// set gives a list or a slider a value, as if the user had chosen it.
func (p *page) set(selector, value string) {
	p.t.Helper()
	p.until("document.readyState === 'complete' && $(%q)", selector)
	ask[bool](p, `((e) => { e.value = %q; return ["input", "change"].every((n) => e.dispatchEvent(new Event(n, {bubbles: true}))) })($(%q))`, value, selector)
}

// upload presses a button, and hands a file to the chooser that it opens.
func (p *page) upload(button, path string) {
	p.t.Helper()
	p.until("document.readyState === 'complete'")
	ask[bool](p, `$$("input[type=file]").every((e) => { e.id = ""; e.onclick = () => { e.id = "chooser"; return false }; return true })`)
	p.click(button)
	p.do(chromedp.SetUploadFiles(chromedp.CSS("#chooser"), []string{path}))
}

// downloaded waits for a file whose name matches a pattern, and takes its content.
func (p *page) downloaded(pattern string) string {
	p.t.Helper()
	var paths []string
	eventually(p.t, pattern+" is downloaded", func() bool {
		paths = must(filepath.Glob(filepath.Join(p.downloads, pattern)))
		return len(paths) > 0 && must(os.Stat(paths[0])).Size() > 0
	})
	defer os.Remove(paths[0])
	return string(must(os.ReadFile(paths[0])))
}

// drawn is an expression for how many designs a plot draws.
func drawn(plot string) string {
	return fmt.Sprintf("($(%q).data ?? []).flatMap((t) => t.customdata ?? []).filter((id) => id > 0).length", plot)
}

// screenshot saves the page, dark and light, if -screenshots names a folder.
func (p *page) screenshot(name string) {
	p.t.Helper()
	if *screenshots == "" {
		return
	}
	for _, theme := range []string{"dark", "light"} {
		ask[bool](p, `(document.documentElement.style.colorScheme = %q, dispatchEvent(new Event("themechange")))`, theme)
		time.Sleep(3 * time.Second) // WebGL in software
		writeFile(p.t, *screenshots, name+"-"+theme+".png", string(must(chromedp.Run(p.ctx, chromedp.CaptureScreenshot()))))
	}
}
