package problem

import (
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/table"
	"github.com/hullfront/hullfront/internal/textfile"
)

// Source is all that defines a problem.
//
// Its text never holds a command: a [simulator] table has only its outputs, their
// estimates, and whether they are told.
// Text may so come from anyone, while a Solver comes only from ParseFile.
type Source struct {
	Text   string
	Files  map[string][]byte // tables and offsets, by the names that the text gives them
	Solver *Solver           // nil unless a program on this machine gives the outputs
	// IsLegacy marks the problem of a run that a release of format 1 started. Keys that
	// it leaves out have the defaults of that release, so that the run goes on as it began.
	IsLegacy bool
}

// Parse reads and checks a problem that needs no other file. Its error is Faults.
func Parse(text string) (*Model, error) { return Load(Source{Text: text}) }

// Load reads and checks a problem. Its error is Faults.
func Load(source Source) (*Model, error) {
	f := read(source.Text)
	f.refuseCommands()
	f.isLegacy = source.IsLegacy
	if !f.isManual() {
		f.solver = source.Solver
	}
	f.open = func(name string) ([]byte, error) {
		if data, ok := source.Files[name]; ok {
			return data, nil
		}
		return nil, errors.New("the problem has no file of this name; upload it")
	}
	return f.build(source.Text)
}

// ParseFile reads and checks the problem file at a path, with the files that it names.
func ParseFile(path string) (*Model, error) {
	data, err := readAtMost(path, 4*MaxFileSize+4) // enough to pass the limit in any encoding
	if err != nil {
		return nil, err
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	if path, err = filepath.Abs(path); err != nil {
		return nil, err
	}
	f := read(text)
	f.open = func(name string) ([]byte, error) {
		if !filepath.IsAbs(name) {
			name = filepath.Join(filepath.Dir(path), name)
		}
		return readAtMost(name, table.MaxBytes+1)
	}
	if f.isManual() {
		f.refuseCommands()
	} else if f.simulator != nil && len(f.faults) == 0 {
		f.takeSolver(path)
		text = f.Text()
	}
	return f.build(text)
}

func readAtMost(path string, limit int64) ([]byte, error) {
	source, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer source.Close()
	return io.ReadAll(io.LimitReader(source, limit))
}

// attachment returns the file that a key names, and keeps it with the problem.
func (f *file) attachment(at place) (name string, data []byte, ok bool) {
	name = f.value(at)
	if data, ok = f.used[name]; ok {
		return name, data, true
	}
	data, err := f.open(name)
	if cause := simulator.MangledPath(f.Tables[at.table][at.row][at.key]); err != nil && cause != "" {
		err = errors.New(cause)
	}
	if err != nil {
		f.fault(at, "%s: %v", name, err)
		return name, nil, false
	}
	f.used[name] = data
	return name, data, true
}

// FileNames lists the problem's files in order.
func (s Source) FileNames() []string { return slices.Sorted(maps.Keys(s.Files)) }
