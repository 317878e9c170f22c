// Package table reads tables of numbers as people save them: CSV, TSV, XLSX and
// columns set apart by spaces. It works out the layout and says in notes what it
// found. What it cannot settle is an error that names the row and the column.
package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
)

// The limits of a table.
const (
	MaxBytes   = 64 << 20
	MaxRows    = 500_000
	MaxColumns = 1000
	MaxCells   = 5_000_000
	maxLine    = 1 << 20
	// spareRows leaves room for titles, headings and footnotes, which the limits do not count.
	spareRows = 1000
)

var (
	errTooLong  = fmt.Errorf("the table has more than the limit of %d rows", MaxRows)
	errTooLarge = fmt.Errorf("the table has more than the limit of %d cells", MaxCells)
)

// NoHeader is the Options.HeaderRow of a table without headings.
const NoHeader = -1

// Options settle what a file leaves open. Zero values mean "detect".
type Options struct {
	Sheet     string `json:"sheet,omitempty"`      // a workbook's sheet, by name or by number from 1
	Decimal   string `json:"decimal,omitempty"`    // "." or ","
	Separator string `json:"separator,omitempty"`  // "," ";" "|" "\t", or " " for any run of blanks
	Encoding  string `json:"encoding,omitempty"`   // of text that is not Unicode, such as "windows-1251"
	HeaderRow int    `json:"header_row,omitempty"` // the row of the headings, from 1, or NoHeader
	// Labels are words that the cells of data are known to hold. With any, the table may do without numbers.
	Labels []string `json:"-"`
	// IsLegacy takes the rows that a run of format 1 took: there, only a row named as a total or a mean is no data.
	IsLegacy bool `json:"-"`
}

// Table is the body of a file, without titles, comments and blank rows. Its
// methods count rows and columns from 0 and are safe for concurrent use.
type Table struct {
	Columns   []Column
	HasHeader bool
	Notes     []string // what was detected or skipped, as sentences
	Doubts    []string // those of the notes that tell of a guess: rows left out that hold numbers, or an unusual decimal mark
	Sheets    []string // of a workbook
	Sheet     string   // the one that was read

	name string
	rows []record
}

// Column describes one column.
type Column struct {
	Heading string // as written; "column 3" if there is none
	Name    string // the heading without its unit
	Unit    string
	Numeric bool // most of its filled cells are numbers

	aliases []string // from further rows of headings
	index   int      // among a record's cells
	decimal decimalRule
}

// record is one row of the file that is not blank.
type record struct {
	line    int // as an editor or a spreadsheet shows it
	cells   []string
	stored  []bool // cells that a workbook holds as numbers, whatever the decimal mark
	comment bool
	text    string // the whole line, where blanks separate the columns
}

func (r record) cell(index int) string {
	if index < len(r.cells) {
		return r.cells[index]
	}
	return ""
}

// Read reads a table. The name only serves messages: the content tells the format.
func Read(name string, data []byte, options Options) (*Table, error) {
	t := &Table{name: name}
	if err := t.read(data, options); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return t, nil
}

func (t *Table) read(data []byte, options Options) error {
	switch {
	case !slices.Contains([]string{"", ".", ","}, options.Decimal):
		return fmt.Errorf(`the decimal mark must be "." or ",", not %q`, options.Decimal)
	case len(data) > MaxBytes:
		return fmt.Errorf("the file is larger than the limit of %d MB", MaxBytes>>20)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return errors.New("this is an old .xls workbook, or one with a password: save it as plain .xlsx or as CSV")
	}
	load := t.loadText
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		load = t.loadWorkbook
	}
	g, err := load(data, options)
	if err != nil {
		return err
	}
	if g.tooWide != nil {
		return g.tooWide
	}
	if err := t.arrange(g, options); err != nil {
		return err
	}
	t.settleDecimals(g.separator, options.Decimal)
	return nil
}

// Len returns the number of rows of data, which is at least 1.
func (t *Table) Len() int { return len(t.rows) }

// Line returns the number that a row has in an editor or a spreadsheet.
func (t *Table) Line(row int) int { return t.rows[row].line }

// Text returns a cell as written.
func (t *Table) Text(row, column int) string {
	return unguard(t.rows[row].cell(t.Columns[column].index))
}

// Preview returns the cells of the first rows, as written.
func (t *Table) Preview(rows int) [][]string {
	preview := make([][]string, max(0, min(rows, t.Len())))
	for i := range preview {
		for c := range t.Columns {
			preview[i] = append(preview[i], t.Text(i, c))
		}
	}
	return preview
}

// Numbers returns a column, every cell of which must be a finite number.
func (t *Table) Numbers(column int) ([]float64, error) { return t.numbers(column, false) }

// NumbersWithGaps is like Numbers, but gives NaN for a cell that is empty or
// marks a missing value, as "n/a", "NaN", "inf", "#DIV/0!" and "failed" do.
func (t *Table) NumbersWithGaps(column int) ([]float64, error) { return t.numbers(column, true) }

func (t *Table) numbers(column int, allowGaps bool) ([]float64, error) {
	c := t.Columns[column]
	values := make([]float64, t.Len())
	for i, r := range t.rows {
		if text := r.cell(c.index); allowGaps && isGap(text) {
			values[i] = math.NaN()
			continue
		}
		var err error
		if values[i], err = c.decimal.resolve(c.reading(r)); err != nil {
			return nil, t.Fault(i, column, err.Error())
		}
	}
	return values, nil
}

// Select finds each column as Find does, and returns their numbers row by row.
func (t *Table) Select(references ...string) ([][]float64, error) {
	rows := make([][]float64, t.Len())
	for i := range rows {
		rows[i] = make([]float64, len(references))
	}
	taken := map[int]string{}
	for k, reference := range references {
		column, err := t.Find(reference)
		if err != nil {
			return nil, err
		}
		if other, ok := taken[column]; ok {
			return nil, fmt.Errorf("%s: %q and %q both mean column %d; each needs its own", t.name, other, reference, column+1)
		}
		taken[column] = reference
		values, err := t.Numbers(column)
		if err != nil {
			return nil, err
		}
		for i, v := range values {
			rows[i][k] = v
		}
	}
	return rows, nil
}

// Fault returns an error that names a cell, quotes it, and goes on with the cause.
func (t *Table) Fault(row, column int, cause string) error {
	r, c := t.rows[row], t.Columns[column]
	return fmt.Errorf("%s: %s: %s %s", t.name, t.place(r, c), quote(r.cell(c.index)), cause)
}

// Name gives headings to a table that has none, one for each column.
func (t *Table) Name(headings []string) {
	for k, heading := range headings {
		t.Columns[k].Heading, t.Columns[k].Name = heading, heading
	}
	t.HasHeader = true
}

// place names a cell as the user's own program shows it.
func (t *Table) place(r record, c Column) string {
	place := fmt.Sprintf("row %d, column %d", r.line, c.index+1)
	if t.Sheet != "" {
		place = fmt.Sprintf("sheet %q, row %d, column %s", t.Sheet, r.line, columnLetters(c.index))
	}
	if t.HasHeader {
		place += " (" + shorten(c.Heading) + ")"
	}
	return place
}

func (t *Table) note(format string, args ...any) {
	t.Notes = append(t.Notes, fmt.Sprintf(format, args...))
}

// noteSkipped notes rows that were left out, if there are any.
func (t *Table) noteSkipped(what string, rows []record) {
	if len(rows) > 0 {
		t.note("Skipped %s: %s.", what, nameRecords(rows))
	}
	if slices.ContainsFunc(rows, func(r record) bool { return slices.ContainsFunc(r.cells, isNumber) }) {
		t.doubtLastNote()
	}
}

func (t *Table) doubtLastNote() { t.Doubts = append(t.Doubts, t.Notes[len(t.Notes)-1]) }

func quote(cell string) string {
	if cell == "" {
		return "the empty cell"
	}
	return strconv.Quote(shorten(cell))
}

func shorten(text string) string {
	const longest = 60
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return text
}

// grid is a file cut into cells, before its layout is known.
type grid struct {
	records   []record
	separator byte // 0 for a workbook
	cells     int
	tooWide   error
}

// add keeps a record unless it is blank, and enforces the limits.
func (g *grid) add(r record) error {
	g.cells += len(r.cells)
	switch filled := filledWidth(r.cells); {
	case g.cells > MaxCells+spareRows*MaxColumns:
		return cmp.Or(g.tooWide, errTooLarge)
	case filled == 0:
		return nil
	case filled > MaxColumns && g.tooWide == nil: // the rows after it still show which separator the file has
		g.tooWide = fmt.Errorf("row %d has more than the limit of %d columns", r.line, MaxColumns)
	case len(g.records) >= MaxRows+spareRows:
		return errTooLong
	}
	g.records = append(g.records, r)
	return nil
}

// filledWidth counts cells up to the last one that is filled.
func filledWidth(cells []string) int {
	width := len(cells)
	for width > 0 && cells[width-1] == "" {
		width--
	}
	return width
}
