//go:build unix

package simulator

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestTheEndOfALongLogKeepsItsLetters(t *testing.T) {
	const line = "Δt=0.5°\n"
	f, name := newFixture(t, ""), FolderName([]float64{1})
	for padding := range len(line) { // so that the cut falls on each byte of a line
		f.write(filepath.Join(name, stdoutFile), strings.Repeat(line, shownEnd)+strings.Repeat(" ", padding))
		exhibit, err := OpenExhibit(f.dir, name, nil)
		must(t, err)
		if text := exhibit.Files()[0].Text; !strings.HasPrefix(text, "…\n"+line) {
			t.Errorf("it starts with %.20q", text)
		}
		must(t, exhibit.Close())
	}
}
