package studyfile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"unique"

	"github.com/hullfront/hullfront/internal/problem"
	"github.com/hullfront/hullfront/internal/run"
	"github.com/hullfront/hullfront/internal/solve"
	"github.com/hullfront/hullfront/internal/store"
	"github.com/hullfront/hullfront/internal/table"
	"github.com/hullfront/hullfront/internal/trial"
	"github.com/hullfront/hullfront/internal/view"
)

// MaxBytes is the most that a study may unpack to.
const MaxBytes = 1 << 30

// The longest lines.
const (
	stampLine    = 1 << 10
	recordLine   = 1 << 20
	frameLine    = 8 << 20
	manifestLine = 8 * problem.MaxFileSize
	fileLine     = table.MaxBytes/3*4 + 1<<16
)

var errNoStudy = errors.New("this is not a Hullfront study file; make one with Export, or with webapp export RUN --format study")

// Read checks all that it reads, and stops at the first fault. Its errors are run.InputError.
func Read(source io.Reader) (run.Archive, error) {
	archive, err := read(source, MaxBytes)
	return archive, run.BadInput(err)
}

func read(source io.Reader, most int) (a run.Archive, err error) {
	unpacker, err := gzip.NewReader(source)
	if err != nil {
		return a, errNoStudy
	}
	r := &reader{lines: bufio.NewReaderSize(unpacker, 1<<16), room: most}
	var s stamp
	if line, err := r.line(stampLine); err != nil || json.Unmarshal(line, &s) != nil || s.Format != formatName || s.Version < 1 {
		return a, errNoStudy
	}
	if s.Version > Version {
		return a, fmt.Errorf("a newer release of Hullfront wrote this study (format %d, and this release reads up to %d); upgrade Hullfront", s.Version, Version)
	}
	switch a, err = r.archive(s.Version); {
	case errors.Is(err, errTooLarge):
		return a, fmt.Errorf("the study unpacks to more than the limit of %d MB; move the whole database with webapp backup instead", most>>20)
	case err != nil:
		return a, fmt.Errorf("the study file is damaged at line %d: %w", r.number, err)
	}
	return a, nil
}

var errTooLarge = errors.New("too large")

type reader struct {
	lines  *bufio.Reader
	buffer []byte
	number int // of the last line
	room   int // bytes that may still be read
}

// line is valid until the next call.
func (r *reader) line(longest int) ([]byte, error) {
	r.number, r.buffer = r.number+1, r.buffer[:0]
	for {
		part, err := r.lines.ReadSlice('\n')
		r.buffer, r.room = append(r.buffer, part...), r.room-len(part)
		switch {
		case r.room < 0:
			return nil, errTooLarge
		case len(r.buffer) > longest:
			return nil, errors.New("the line is too long")
		case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
			return nil, errors.New("the file is cut short")
		case !errors.Is(err, bufio.ErrBufferFull):
			return r.buffer, err
		}
	}
}

// next refuses a key that the format does not have.
func (r *reader) next(longest int, into any) error {
	line, err := r.line(longest)
	if err != nil {
		return err
	}
	if hasNullInList(line) {
		return errors.New("a list holds null") // which would decode as 0
	}
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(into); err != nil {
		return errors.New(strings.TrimPrefix(err.Error(), "json: "))
	}
	if decoder.More() {
		return errors.New("more follows the line's value")
	}
	return nil
}

// hasNullInList looks outside strings. A key's value follows a colon.
func hasNullInList(line []byte) bool {
	inString, last := false, byte(0)
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case inString && c == '\\':
			i++
		case c == '"':
			inString, last = !inString, c
		case inString || c <= ' ':
		case c == 'n' && (last == '[' || last == ','):
			return true
		default:
			last = c
		}
	}
	return false
}

// each reads and checks a number of lines. The list grows only with what has arrived.
func each[T any](r *reader, count, longest int, check func(i int, item *T) error) (items []T, err error) {
	for i := range count {
		var item T
		if err := r.next(longest, &item); err != nil {
			return nil, err
		}
		if err := check(i, &item); err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	return items, nil
}

func (r *reader) archive(version int) (a run.Archive, err error) {
	var m manifest
	if err := r.next(manifestLine, &m); err != nil {
		return a, err
	}
	if a.Run, err = m.run(); err != nil {
		return a, err
	}
	if a.Model, err = r.problem(m); err != nil {
		return a, err
	}
	if a.Run.Engine == store.ManualEngine && !a.Model.IsManual {
		return a, errors.New("the run is told its results, but its problem's protocol is not manual")
	}
	search, lastID := a.Model.Search(), 0
	evaluations, err := each(r, m.Evaluations, recordLine, func(_ int, e *evaluation) error {
		if !trial.Follows(a.Model, e.ID, lastID) {
			return fmt.Errorf("evaluation %d stands where %d belongs", e.ID, lastID+1)
		}
		lastID = e.ID
		r.room -= 6 * (len(e.X) + len(e.F) + len(e.G)) // "0," takes eight bytes in memory
		e.Phase, e.Step = unique.Make(e.Phase).Value(), unique.Make(e.Step).Value()
		return checkEvaluation(search, e)
	})
	if err != nil {
		return a, err
	}
	for i := range evaluations {
		a.Evaluations = append(a.Evaluations, (*solve.Evaluation)(&evaluations[i]))
	}
	if a.Trials, err = r.trials(a, m.Simulations, version); err != nil {
		return a, err
	}
	a.Origin.Digests = m.Digests
	a.Origin.Starts, err = each(r, m.Starts, recordLine, func(_ int, start *store.Start) error {
		r.room -= 6 * len(start.X)
		if len(start.X) != len(a.Model.Variables) || run.CheckName(start.Step) != nil {
			return errors.New("a design to start from has the wrong number of variables, or no proper step")
		}
		return nil
	})
	if err != nil {
		return a, err
	}
	a.Amendments, err = each(r, m.Amendments, recordLine, func(_ int, amendment *store.Amendment) error {
		r.room -= 6 * len(amendment.X)
		return checkAmendment(a.Model, amendment)
	})
	if err != nil {
		return a, err
	}
	if a.Shortlist, err = each(r, m.Picks, recordLine, func(int, *store.Pick) error { return nil }); err != nil { // Import checks them
		return a, err
	}
	if a.Frame, err = r.frame(a); err != nil {
		return a, err
	}
	return a, r.end()
}

func (r *reader) trials(a run.Archive, count, version int) (trials []store.Trial, err error) {
	evaluations := map[string]*solve.Evaluation{}
	if version == 1 && count > 0 {
		for _, e := range a.Evaluations {
			evaluations[store.DesignKey(e.X)] = e
		}
	}
	simulations, err := each(r, count, recordLine, func(_ int, s *simulation) error {
		r.room -= 6 * (len(s.X) + len(s.Outputs))
		if version == 1 {
			s.upgrade(evaluations)
		}
		return s.check(a.Model)
	})
	for i := range simulations {
		trials = append(trials, simulations[i].trial())
	}
	return trials, err
}

func (r *reader) problem(m manifest) (*problem.Model, error) {
	source := problem.Source{Text: m.Problem, Files: map[string][]byte{}, IsLegacy: !m.NewDefaults}
	_, err := each(r, m.Files, fileLine, func(_ int, file *attachment) error {
		source.Files[file.Name] = file.Data
		return nil
	})
	if err != nil {
		return nil, err
	}
	model, err := problem.Load(source)
	if err != nil {
		return nil, fmt.Errorf("its problem is refused: %s", err.Error())
	}
	return model, nil
}

func (r *reader) frame(a run.Archive) ([]byte, error) {
	var frame *view.Frame
	if err := r.next(frameLine, &frame); err != nil || frame == nil {
		return nil, err
	}
	return bytes.Clone(bytes.TrimSpace(r.buffer)), checkFrame(a, frame)
}

// end reads on to gzip's checksum.
func (r *reader) end() error {
	switch _, err := r.lines.ReadByte(); {
	case err == nil:
		return errors.New("more follows the end of the study")
	case errors.Is(err, io.EOF):
		return nil
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("the file is cut short")
	default:
		return err
	}
}
