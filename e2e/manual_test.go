package e2e

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const module = "github.com/hullfront/hullfront/"

func TestImportsRunDownTheManualsTable(t *testing.T) {
	_, table, _ := strings.Cut(string(must(os.ReadFile("../docs/architecture.md"))), "## Packages")
	table, _, _ = strings.Cut(table, "\n## ")
	ranks := map[string]int{"e2e": 1}
	top := func(path string) string {
		first, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(path, module), "internal/"), "/")
		return first
	}
	for rank, row := range regexp.MustCompile(`(?m)^\| (.*?) \|`).FindAllStringSubmatch(table, -1) {
		for name := range strings.SplitSeq(row[1], ", ") {
			ranks[top(strings.Trim(name, "`"))] = rank + 1
		}
	}
	for line := range strings.Lines(string(must(exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "../...").Output()))) {
		paths := strings.Fields(line)
		if ranks[top(paths[0])] == 0 && !strings.Contains(paths[0], "node_modules") {
			t.Errorf("the table lacks %s", paths[0])
		}
		for _, imported := range paths[1:] {
			if strings.HasPrefix(imported, module) && ranks[top(imported)] < ranks[top(paths[0])] {
				t.Errorf("%s imports %s, which stands above it", paths[0], imported)
			}
		}
	}
}

// docPages gives the text of every page, by its path.
func docPages() map[string]string {
	pages := map[string]string{}
	for _, pattern := range []string{"../*.md", "../docs/*.md", "../docs/*/*.md", "../docs/*/*/*.md"} {
		for _, path := range must(filepath.Glob(pattern)) {
			pages[path] = string(must(os.ReadFile(path)))
		}
	}
	return pages
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	anchors := func(text string) string {
		headings := strings.Join(regexp.MustCompile(`(?m)^#+ .*`).FindAllString(strings.ToLower(text), -1), "\n")
		return strings.ReplaceAll(regexp.MustCompile(`[^\pL\pN #\n_-]`).ReplaceAllString(headings, ""), " ", "-") + "\n"
	}
	pages, linked := docPages(), map[string]bool{}
	for page, text := range pages {
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)#?([^):]*)\)`).FindAllStringSubmatch(text, -1) {
			target := page
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
				linked[target] = true
			}
			if _, err := os.Stat(target); err != nil || link[2] != "" && !strings.Contains(anchors(pages[target]), "#-"+link[2]+"\n") {
				t.Errorf("%s links to %s", page, link[0])
			}
		}
	}
	must(0, filepath.WalkDir("../docs", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !linked[path] {
			t.Errorf("no page links to %s", path)
		}
		return err
	}))
}

func TestTheManualsCommandsHaveTheirFlags(t *testing.T) {
	help := map[string]string{"": succeed(t, t.TempDir(), "help")}
	for page, text := range docPages() {
		for _, line := range regexp.MustCompile("(?m)(?:^|`)webapp ([a-z]*)([^`#\n]*)").FindAllStringSubmatch(text, -1) {
			name := line[1]
			if !strings.Contains(help[""], "\n  "+name+" ") {
				t.Errorf("%s has the unknown command %s", page, line[0])
				continue
			}
			if help[name] == "" {
				help[name] = succeed(t, t.TempDir(), name, "--help")
			}
			for _, flag := range regexp.MustCompile(`--[a-z-]+`).FindAllString(line[2], -1) {
				if !strings.Contains(help[name], flag+" ") {
					t.Errorf("%s gives the unknown flag %s in %s", page, flag, line[0])
				}
			}
		}
	}
}

// A pattern that matches no test or benchmark passes in silence, so a reader could not repeat the figure.
func TestTheManualsTestsAndBenchmarksExist(t *testing.T) {
	kinds := map[string]string{"run": "Test", "bench": "Benchmark"}
	for page, text := range docPages() {
		for _, line := range regexp.MustCompile("go test (\\./\\S+)([^`#\n]*)").FindAllStringSubmatch(text, -1) {
			folder := filepath.Join("..", line[1])
			source := testSource(folder)
			if source == "" {
				t.Errorf("%s: %s has no tests", page, line[1])
			}
			for _, choice := range regexp.MustCompile(`-(run|bench) '?([\w|]+)`).FindAllStringSubmatch(line[2], -1) {
				for name := range strings.SplitSeq(choice[2], "|") {
					if !regexp.MustCompile(`func ` + kinds[choice[1]] + `\w*` + name).MatchString(source) {
						t.Errorf("%s: %s matches nothing in %s", page, name, line[1])
					}
				}
			}
		}
	}
}

// testSource joins the test files of a package, and for a path that ends in "..." those of the packages within it too.
func testSource(path string) string {
	folder, isTree := strings.CutSuffix(path, "...")
	files := must(filepath.Glob(filepath.Join(folder, "*_test.go")))
	if isTree {
		files = append(files, must(filepath.Glob(filepath.Join(folder, "*", "*_test.go")))...)
	}
	var source strings.Builder
	for _, file := range files {
		source.Write(must(os.ReadFile(file)))
	}
	return source.String()
}

func TestTheManualsStudyWithASolverRuns(t *testing.T) {
	data := t.TempDir()
	for _, line := range regexp.MustCompile(`(?m)^webapp ((?:solve examples|resume)[^#>\n]*)`).FindAllStringSubmatch(docPages()["../docs/solver.md"], -1) {
		succeed(t, data, strings.Fields(strings.ReplaceAll(line[1], "examples/", "../examples/"))...)
	}
	if history := parseCSV(succeed(t, data, "export", "3", "--what", "history")); history.count("phase", "reused") != 40 || len(history) != 1+40+10 {
		t.Errorf("the last run's history is %v", history)
	}
}

func TestTheManualsProblemSolves(t *testing.T) {
	_, text, _ := strings.Cut(string(must(os.ReadFile("../docs/reference/problem-files.md"))), "```toml")
	text, _, _ = strings.Cut(text, "```")
	dir := t.TempDir()
	if front := parseCSV(succeed(t, dir, "solve", writeFile(t, dir, "barge.toml", text), "--budget", "50")); len(front) < 10 {
		t.Errorf("the front is %v", front)
	}
}

func TestThePythonExample(t *testing.T) {
	s := serve(t)
	output, err := exec.Command("python3", "../examples/client.py", s.url).CombinedOutput()
	if err != nil || !strings.Contains(string(output), "The cheapest design: {'id'") || s.run(1).Evaluations != 100 {
		t.Errorf("%v: %s", err, output)
	}
}
