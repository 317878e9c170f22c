package e2e

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"maps"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

var pictures = flag.Bool("pictures", false, "take the manual's screenshots again")

// TestPictures follows the steps of each page of the guide, and saves its screenshots in docs/pictures.
func TestPictures(t *testing.T) {
	if !*pictures {
		t.Skip("needs -pictures")
	}
	t.Run("readme", pictureTheCatamaran)
	t.Run("first-study", pictureAFirstStudy)
	t.Run("ship", pictureAShip)
	t.Run("solver", pictureASolver)
	t.Run("ask-and-tell", pictureTheDesk)
	t.Run("table", pictureATable)
	t.Run("choosing", pictureTheWorkbench)
	t.Run("teaching", pictureTheLessons)
}

func pictureTheCatamaran(t *testing.T) {
	s := serve(t)
	s.finishedRun(`{"problem": "catamaran", "method": "modir-dfmo", "settings": {"gamma": 0.5}, "budget": 600}`)
	p := s.browse("/runs/1?state=levels")
	p.clickText("#design button", "Best operability_change")
	p.shows("#design a", "See the whole hull")
	p.picture("catamaran")
}

func pictureTheWorkbench(t *testing.T) {
	s := serve(t)
	s.finishedRun(`{"problem": "catamaran", "method": "modir-dfmo", "settings": {"gamma": 0.5}, "budget": 2000}`)
	p := s.browse("/explore?runs=1&rule=representatives&count=4")
	for i, name := range []string{"Fast", "Seakindly"} {
		p.click(fmt.Sprintf("#suggested button:nth-child(%d)", 1+2*i))
		p.clickText("#shortlist-toggle", "Shortlist")
		p.until(`$$("#shortlist li").length === %d`, i+1)
		p.fill("#pick-name", name)
		p.shows("#shortlist", name)
	}
	p.click("#suggested button:nth-child(2)")
	p.picture("workbench")
	p.click("#side-by-side")
	p.until(`$$("#compare .plan svg").length === 2`)
	p.picture("side-by-side", "#compare")
}

func pictureAFirstStudy(t *testing.T) {
	s := serve(t)
	p := s.browse("/")
	p.clickText("a.card", "Panamax bulk carrier")
	p.fill(`[aria-label="Max of variable 1"]`, "210")
	p.fill("#budget", "300")
	p.clickText("button", "Try this design")
	p.scrollTo("main")
	p.picture("editor")
	p.click(`[name="pace"][value="full"]`)
	p.click("#start")
	p.shows("#status", "finished")
	for i, objective := range []string{"annual_cargo", "lightship_mass", "transport_cost"} {
		p.clickText("#design button", "Best "+objective)
		p.until(`$("#shortlist-toggle").textContent === "Shortlist" && document.activeElement.textContent === "Best %s"`, objective)
		p.click("#shortlist-toggle")
		p.until(`$$("#shortlist li").length === %d`, i+1)
	}
	ask[bool](p, `($("#design").scrollTop = 0, true)`)
	p.picture("run")
	p.clickText("a", "Explain")
	p.until(`$("#effects svg")`)
	p.picture("explain")
}

func pictureAShip(t *testing.T) {
	s := serve(t)
	s.finishedRun(`{"problem": "cargo-ship", "budget": 1}`)
	mesh := writeFile(t, t.TempDir(), "ship.stl", s.call("GET", "/runs/1/designs/1/hull.stl", ""))
	p := s.browse("/problems/catamaran")
	p.upload("#upload-offsets", mesh)
	p.fill("#new-draught", "10.5")
	p.fill("#new-speed", "15")
	p.picture("hull-reading", "dialog[open]")
	p.clickText("dialog button", "Use this hull")
	p.clickText("#hull summary", "Shape changes")
	p.fill("#hull-modes", "0")
	for _, dimension := range []string{"length", "beam", "prismatic"} {
		p.click("#vary-" + dimension)
	}
	p.shows("#hull-effects", "Cp from")
	p.scrollTo("#hull-shape")
	p.picture("hull-shape", "#hull-shape")
	p.clickText("#hull summary", "Stability")
	p.fill("#hull-least-gm", "1")
	p.shows("#hull summary", "GM at least 1 m")
	p.fill("#budget", "100")
	p.click(`[name="pace"][value="full"]`)
	p.click("#start")
	p.shows("#status", "finished")
	p.clickText("#design button", "Best resistance_change")
	p.clickText("#design a", "See the whole hull")
	p.click("#hull-page")
	p.until(`location.pathname.includes("/designs/") && $("#hull-solid").data?.length`)
	p.picture("hull-design")
}

func pictureASolver(t *testing.T) {
	dir := t.TempDir()
	script := string(must(os.ReadFile("../examples/json/truss.py")))
	writeFile(t, dir, "truss.toml", string(must(os.ReadFile("../examples/json/problem.toml"))))
	writeFile(t, dir, "truss.py", script+"import time\ntime.sleep(height)\n") // slow enough to be seen at work
	s := serve(t, "--problems", dir)
	s.startRun(`{"problem": "truss", "budget": 60, "workers": 4}`)
	p := s.browse("/runs/1")
	eventually(t, "half the budget is spent", func() bool { return s.run(1).Evaluations >= 30 })
	p.picture("solver")
	p.shows("#status", "finished")
	p.click("#judge")
	p.fill(`[aria-label="Formula of constraint 1"]`, "stress <= 40")
	p.shows("#judge-summary", "Feasible: ")
	p.picture("change-limits", "dialog[open]")
}

func pictureTheDesk(t *testing.T) {
	s := serve(t)
	succeed(t, s.data, "solve", writeFile(t, s.data, "tank.toml", towingProblem), "--budget", "30")
	for range 3 {
		command(s.data, filledIn(parseCSV(succeed(t, s.data, "ask", "1", "--count", "4"))), "tell", "1")
	}
	p := s.browse("/runs/1")
	p.click("#ask button")
	p.fill(`[aria-label="drag of design 13"]`, "2.96")
	p.fill(`[aria-label="volume of design 13"]`, "1712")
	p.picture("desk")
}

func pictureATable(t *testing.T) {
	p := serve(t).browse("/tables")
	p.upload("#choose", writeFile(t, t.TempDir(), "cargo-series.csv", string(must(os.ReadFile("../examples/cargo-series.csv")))))
	p.shows("#tally", "inputs")
	p.set(`[aria-label="Role of Power"]`, "minimize")
	p.set(`[aria-label="Role of Deadweight"]`, "maximize")
	p.shows("#tally", "2 objectives")
	p.picture("table-columns", "#marking", "#uses")
	p.click("#fit")
	p.until(`$("#fits .plot")?.data`)
	p.scrollTo("#validation")
	p.picture("table-fit", "#validation")
}

func pictureTheLessons(t *testing.T) {
	s := serve(t)
	p := s.browse("/learn/4?boxes=0,0,1_2,2,2_3,1,3_1,3,3&box=2")
	p.picture("lesson")
	s.finishedRun(`{"problem": "kursawe", "method": "modir", "budget": 200}`)
	p.visit("/runs/1?state=levels&full=space-plot")
	p.until(`$("#space-plot").layout?.annotations.length > 3`)
	p.picture("levels")
}

// scrollTo brings an element to the top of the window, below the page's own bar.
func (p *page) scrollTo(selector string) {
	p.t.Helper()
	ask[bool](p, `($(%q).style.scrollMarginTop = "56px", $(%[1]q).scrollIntoView(), true)`, selector)
}

// picture saves the window for the manual, or only the part that holds the given elements.
func (p *page) picture(name string, selectors ...string) {
	p.t.Helper()
	p.do(chromedp.MouseEvent("mouseMoved", 0, 0))
	time.Sleep(5 * time.Second) // WebGL in software
	shot := must(png.Decode(bytes.NewReader(must(chromedp.Run(p.ctx, chromedp.CaptureScreenshot())))))
	frame := p.frame(selectors).Intersect(shot.Bounds())
	small := image.NewPaletted(frame, commonColours(shot))
	draw.Draw(small, frame, shot, frame.Min, draw.Src)
	var file bytes.Buffer
	must(0, (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&file, small))
	must(0, os.WriteFile(fmt.Sprintf("../docs/pictures/%s.png", name), file.Bytes(), 0o644))
}

// frame is the rectangle around some elements, with a margin, or with none given the whole window.
func (p *page) frame(selectors []string) (frame image.Rectangle) {
	const margin = 6
	if len(selectors) == 0 {
		return image.Rect(0, 0, ask[int](p, "innerWidth"), ask[int](p, "innerHeight"))
	}
	for _, selector := range selectors {
		r := ask[[4]int](p, `((r) => [r.left, r.top, r.right, r.bottom].map(Math.round))($(%q).getBoundingClientRect())`, selector)
		frame = frame.Union(image.Rect(r[0], r[1], r[2], r[3]))
	}
	return frame.Inset(-margin)
}

// commonColours gives a palette, which makes a screenshot a third of the size. It takes the commonest
// colours first, and passes over rare ones that are close to one already taken.
func commonColours(picture image.Image) (palette color.Palette) {
	const size, flatArea, apart = 256, 2000, 24 // colours; pixels; steps of 255, summed over red, green and blue
	pixels := map[color.RGBA]int{}
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			pixels[color.RGBAModel.Convert(picture.At(x, y)).(color.RGBA)]++
		}
	}
	gap := func(a, b uint8) int { return int(max(a, b) - min(a, b)) }
	for _, c := range slices.SortedFunc(maps.Keys(pixels), func(a, b color.RGBA) int { return cmp.Compare(pixels[b], pixels[a]) }) {
		isClose := func(taken color.Color) bool {
			t := taken.(color.RGBA)
			return gap(c.R, t.R)+gap(c.G, t.G)+gap(c.B, t.B) < apart
		}
		if len(palette) < size && (pixels[c] >= flatArea || !slices.ContainsFunc(palette, isClose)) {
			palette = append(palette, c)
		}
	}
	return palette
}
