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

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	pages := []string{"../README.md", "../NOTICE.md"}
	_ = filepath.WalkDir("../docs", func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, ".md") {
			pages = append(pages, path)
		}
		return err
	})
	anchors := func(text string) string {
		headings := strings.Join(regexp.MustCompile(`(?m)^#+ .*`).FindAllString(strings.ToLower(text), -1), "\n")
		return strings.ReplaceAll(regexp.MustCompile(`[^\pL\pN #\n_-]`).ReplaceAllString(headings, ""), " ", "-") + "\n"
	}
	for _, page := range pages {
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)#?([^):]*)\)`).FindAllStringSubmatch(string(must(os.ReadFile(page))), -1) {
			target := page
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			text, _ := os.ReadFile(target)
			if _, err := os.Stat(target); err != nil || link[2] != "" && !strings.Contains(anchors(string(text)), "#-"+link[2]+"\n") {
				t.Errorf("%s links to %s", page, link[0])
			}
		}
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
