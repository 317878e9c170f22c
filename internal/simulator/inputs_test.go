//go:build unix

package simulator

import (
	"io"
	"os"
	"strings"
	"testing"
	"time"
)

// halfOfX stands for every formula.
type halfOfX struct{}

func (halfOfX) Names() []string { return nil }

func (halfOfX) Compile(string) (Formula, error) {
	return Formula{Value: func(x []float64) float64 { return x[0] / 2 }}, nil
}

func TestFormulasInTemplates(t *testing.T) {
	for _, c := range []struct {
		text string
		x    float64
		want string
	}{
		{"{{x/2:3d}}", 5, "  3"},
		{"{{x/2:d}}", -0.5, "0"},
		{`{{"x": 1}} {{'x': y}}`, 5, `{{"x": 1}} {{'x': y}}`},
	} {
		parsed, err := vocabulary{testVariables, halfOfX{}}.parse(c.text)
		if got := parsed.fill(testVariables, []float64{c.x}); got != c.want {
			t.Errorf("%s gives %q, %v", c.text, got, err)
		}
	}
}

func TestAValueThatOverflowsItsColumnsIsCautionedOfOnce(t *testing.T) {
	f := newFixture(t, "echo 1 >out.txt")
	f.write("case/in", "{{x:6.3f}}{{x:1.4f}} {{x:.2E}} {{x:-12.3f}}")
	r := f.runner(Local, filesTable+readF+"line = 1")
	for _, c := range []struct {
		x        float64
		cautions int
	}{{12.5, 0}, {-12.5, 1}, {125, 1}} {
		f.start(r, c.x).want(1)
		if got := r.Cautions(); len(got) != c.cautions || len(got) > 0 && !strings.Contains(got[0], "-12.500 is too wide for {{x:6.3f}}") {
			t.Errorf("after %v the cautions are %q", c.x, got)
		}
	}
}

func TestAWildcardTakesNoInputForAResult(t *testing.T) {
	f := newFixture(t, `[ "$(cat in)" = 1.0 ] || exit 0; echo 5 >at9.5.csv; echo 7 >at10.csv; touch -t 202001010000 at*.csv`)
	f.write("case/in", "{{x}}")
	f.write("earlier.csv", "9")
	must(t, os.Chtimes(f.path("earlier.csv"), time.Time{}, time.Now().Add(-time.Hour)))
	must(t, os.Symlink("../earlier.csv", f.path("case/linked.csv")))
	shape := func([]float64) (func(io.Writer) error, error) {
		return func(w io.Writer) error {
			_, err := io.WriteString(w, "8\n")
			return err
		}, nil
	}
	config := mustParse(t, filesTable+"geometry = 'offsets.csv'\n[[read]]\noutput = 'f'\nfile = '*.csv'\nline = -1")
	r, err := New(config, Setup{Folder: f.dir, Variables: testVariables, Work: f.path("work"), Geometry: shape})
	must(t, err)
	f.start(r, 1).want(7)
	f.start(r, 2).wantFailure(BadOutput, "wrote no file that matches")
}
