package e2e

import (
	"fmt"
	"net/http"
	"net/url"
	"path/filepath"
	"strings"
	"testing"
)

const painter = `echo "<b>meshing</b>"; echo "coarse mesh" >&2
until [ -e "$HULLFRONT_PROBLEM_DIR/go" ]; do sleep 0.1; done
echo '<svg xmlns="http://www.w3.org/2000/svg" width="240" height="90"><path d="M0 45Q60 0 120 45T240 45" stroke="teal" fill="none"/></svg>' >wave.svg
echo "<script>alert(1)</script>" >log.html; echo unlisted >mesh
ln -s "$HULLFRONT_PROBLEM_DIR/p.toml" log.link; ln -s "$HULLFRONT_PROBLEM_DIR" log.folder
cat "$1"`

func TestASolversFilesAreShownLiveAndCanBeCleared(t *testing.T) {
	dir, _ := withProgram(t, "protocol = 'nomad'\noutputs = ['f']\ncommand = ['sh', 'run.sh']\nshow = ['*.svg', 'log.*', 'log.*/*']", "")
	writeFile(t, dir, "run.sh", painter)
	s := serve(t, "--problems", dir)
	s.startRun(`{"problem": "p", "budget": 2, "workers": 1}`)
	p := s.browse("/runs/1")
	p.click("#running button")
	p.shows("dialog.watched", "<b>meshing</b>")
	p.shows("dialog.watched", "coarse mesh")
	writeFile(t, dir, "go", "")
	p.until(`$("dialog.watched img")?.naturalWidth === 240`)
	p.clickText("dialog.watched button", "Close")
	p.shows("#status", "finished")
	p.clickText("#design button", "Best")
	p.until(`$("#design img")?.naturalWidth === 240`)
	p.shows("#disk", "in 2 folders")
	p.screenshot("solver-files")

	folder := "/runs/1/folders/" + decode[struct{ Folder string }](s.call("GET", "/runs/1/designs/1", "")).Folder
	if got := fmt.Sprint(decode[[]struct{ Name string }](s.call("GET", folder, ""))); got != "[{stdout} {stderr} {wave.svg} {log.html}]" {
		t.Errorf("the folder shows %s", got)
	}
	for name, want := range map[string]int{
		"log.html": 200, "wave.svg": 200, "mesh": 404, "log.link": 404, "log.folder/p.toml": 404, "../../../hullfront.db": 404, filepath.Join(dir, "p.toml"): 404,
	} {
		answer, err := http.Get(s.url + "/api/v1" + folder + "/file?name=" + url.QueryEscape(name))
		if err != nil {
			t.Fatal(err)
		}
		must(0, answer.Body.Close())
		isInert := strings.HasPrefix(answer.Header.Get("Content-Security-Policy"), "sandbox;") && !strings.Contains(answer.Header.Get("Content-Type"), "html")
		if answer.StatusCode != want || want == 200 && !isInert {
			t.Errorf("%s gives %d, %v", name, answer.StatusCode, answer.Header)
		}
	}

	p.click("#disk button")
	p.clickText("dialog button", "Clear")
	p.shows("#design", "are not kept here")
	if len(parseCSV(s.call("GET", "/runs/1/history.csv", ""))) != 3 || s.call("GET", folder, "") != "[]\n" {
		t.Errorf("after clearing, the folder shows %q", s.call("GET", folder, ""))
	}

	p.visit("/problems/new")
	p.click(`[name="source"][value="program"]`)
	p.screenshot("own-program")
	p.click("#sources a")
	writeFile(t, dir, "solver.py", `print('{"drag": 12.5, "volume": 950}')`)
	adapted := writeFile(t, dir, "mine.toml", p.downloaded("my-solver.toml"))
	if got := command(dir, "length,beam\n60,10\n", "eval", adapted); !strings.Contains(got.stdout, "12.5,950") {
		t.Errorf("the problem to adapt gives %+v", got)
	}
}
