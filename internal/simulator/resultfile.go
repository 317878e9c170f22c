package simulator

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/hullfront/hullfront/internal/textfile"
)

// maxResult is how much of a result file is read.
const maxResult = 32 << 20

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x00", " ")

var numberInName = regexp.MustCompile(`\d+(\.\d+)?(e-\d+)?`)

// staleDate marks an input that a wildcard would take for a result.
var staleDate = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)

func (r Reading) hasWildcard() bool { return strings.Contains(r.File, "*") }

func (r Reading) matches(name string) bool {
	ok, _ := filepath.Match(filepath.Clean(r.File), name) // Parse has checked the pattern
	return ok && r.hasWildcard()
}

// backdate keeps a file that the program is given from passing for one that it wrote.
func (p *program) backdate(folder, name string) error {
	if !slices.ContainsFunc(p.Read, func(r Reading) bool { return r.matches(name) }) {
		return nil
	}
	return os.Chtimes(filepath.Join(folder, name), staleDate, staleDate)
}

// locate returns the file's name within the folder: with a wildcard, that of the newest match.
// Of equally new ones it takes the one with the greater numbers, as the later of OpenFOAM's folders 9.5 and 10.
func (r Reading) locate(folder string) (string, error) {
	if !r.hasWildcard() {
		return filepath.Clean(r.File), nil
	}
	names, err := fs.Glob(os.DirFS(folder), filepath.ToSlash(filepath.Clean(r.File)))
	dates := map[string]time.Time{}
	names = slices.DeleteFunc(names, func(name string) bool {
		info, err := os.Stat(filepath.Join(folder, name))
		if err != nil || !info.Mode().IsRegular() || strings.HasPrefix(name, notesFolder) {
			return true
		}
		dates[name] = info.ModTime()
		return info.ModTime().Equal(staleDate) || isFromBefore(folder, name, info.ModTime())
	})
	if len(names) == 0 {
		return "", cmp.Or(err, fmt.Errorf("the program wrote no file that matches %s", r.File))
	}
	return filepath.FromSlash(slices.MaxFunc(names, func(a, b string) int {
		return cmp.Or(dates[a].Compare(dates[b]), slices.Compare(numbersIn(a), numbersIn(b)), strings.Compare(a, b))
	})), nil
}

func numbersIn(name string) (numbers []float64) {
	for _, text := range numberInName.FindAllString(name, -1) {
		numbers = append(numbers, numberOrNaN(text))
	}
	return numbers
}

// isFromBefore reports whether a link leads to a file that is older than the evaluation. Such a file cannot be given staleDate.
func isFromBefore(folder, name string, date time.Time) bool {
	root, _ := filepath.EvalSymlinks(folder) // the file has just been found
	target, _ := filepath.EvalSymlinks(filepath.Join(folder, name))
	design, err := os.Stat(filepath.Join(folder, notesFolder, designFile))
	return err == nil && !strings.HasPrefix(target, root+string(filepath.Separator)) && date.Before(design.ModTime())
}

// readResult returns the text of a file. Of a large one it gives the whole lines at the end,
// or at the start.
func readResult(folder, name string, fromStart bool) (string, error) {
	limit := int64(maxResult)
	captured := name == stdoutFile || name == stderrFile
	if captured {
		limit = maxCapture
	}
	data, cut, err := readPart(filepath.Join(folder, name), limit, fromStart)
	if errors.Is(err, os.ErrNotExist) {
		return "", fmt.Errorf("the program did not write %s", name)
	} else if err != nil {
		return "", err
	}
	text := decode(data)
	switch {
	case !cut:
		return text, nil
	case fromStart && captured:
		return "", fmt.Errorf("only the last %d MiB of %s are kept, so count its lines from the end", limit>>20, name)
	case fromStart:
		return text[:strings.LastIndexByte(text, '\n')+1], nil
	}
	if _, text, _ = strings.Cut(text, "\n"); strings.TrimSpace(text) == "" {
		return "", fmt.Errorf("the last line of %s is longer than %d MiB", name, limit>>20)
	}
	return text, nil
}

// readPart reads up to limit bytes from one end of a file, and says whether it reached the limit.
func readPart(path string, limit int64, fromStart bool) (data []byte, cut bool, err error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, false, err
	}
	if !info.Mode().IsRegular() {
		return nil, false, fmt.Errorf("%s is not a plain file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, false, err
	}
	defer file.Close()
	start := max(0, info.Size()-limit)
	if fromStart {
		start = 0
	}
	data = make([]byte, min(limit, info.Size()))
	_, err = io.ReadFull(io.NewSectionReader(file, start, limit), data)
	return data, info.Size() >= limit, err
}

// decode refuses nothing, since a stray byte in a log must not cost an evaluation.
func decode(data []byte) string {
	if text, err := textfile.Decode(data); err == nil {
		return text
	}
	return strings.ToValidUTF8(lineEnds.Replace(string(data)), "\uFFFD")
}
