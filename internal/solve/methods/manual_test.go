package methods_test

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/hullfront/hullfront/internal/solve/methods"
)

var update = flag.Bool("update", false, "rewrite the manual's table of settings")

func TestTheManualListsEverySetting(t *testing.T) {
	const path = "../../../docs/reference/methods/settings.md"
	var page strings.Builder
	page.WriteString("# Settings of the methods\n\n<!-- Written by: go test ./internal/solve/methods -update -->\n\n" +
		"Give them in the form, as `--set key=value`, or in the API's `settings`.\n")
	for _, m := range methods.All() {
		fmt.Fprintf(&page, "\n## %s\n\n%s\n", m.Name, m.Summary)
		if len(m.Settings) > 0 {
			page.WriteString("\n| Key | Meaning | Values | Default |\n|---|---|---|---|\n")
		}
		for _, s := range m.Settings {
			fmt.Fprintf(&page, "| `%s` | %s. %s%s | %s | %v |\n", s.Name, s.Title(), s.Help, s.When.Sentence(), s.Range(), s.Default)
		}
	}
	if *update {
		if err := os.WriteFile(path, []byte(page.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if written, _ := os.ReadFile(path); string(written) != page.String() {
		t.Error("docs/reference/methods/settings.md is stale: run go test ./internal/solve/methods -update")
	}
}
