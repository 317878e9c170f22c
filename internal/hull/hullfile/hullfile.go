// Package hullfile reads a hull from the files that naval architects have: tables of offsets,
// points, meshes, and the sections of GHS and PDSTRIP. It works out the unit, the bow and
// the baseline, says what it took, and asks for what the file lacks.
package hullfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"github.com/hullfront/hullfront/internal/hull/lines"
)

// The limits of a hull's file.
const (
	MaxBytes     = 300 << 20 // unpacked
	MaxTriangles = 1_000_000
	MaxStations  = 5000
)

var errTooLarge = fmt.Errorf("the file holds more than the limit of %d MB: export it more coarsely, or as binary STL", MaxBytes>>20)

// Options settle what a file leaves open, or correct what was taken. Zero values mean "detect".
type Options struct {
	Units    string   // one of Units
	Bow      string   // "+x" or "-x"
	Baseline *float64 // a height in the file's own coordinates

	// A table may only number its stations or its waterlines.
	TableLength      float64 // m, from the first station to the last
	WaterlineSpacing float64 // m

	// IsPlain reads x, z and y as the first edition of the hull model did, for the runs that it made.
	IsPlain bool
}

// OptionError says that an option or a setting of a hull is wrong, or that the file needs it.
type OptionError struct {
	Key, Cause string
	Lacks      []string // the keys of all the options that the file needs
}

func (e *OptionError) Error() string { return e.Key + ": " + e.Cause }

// Keys returns those of the options to blame.
func (e *OptionError) Keys() []string {
	if len(e.Lacks) > 0 {
		return e.Lacks
	}
	return []string{e.Key}
}

// Hull is a file as it was read.
type Hull struct {
	Offsets *lines.Offsets `json:"-"` // in metres, with the bow at the greater x

	Format    string   `json:"format"`
	Units     string   `json:"units"`
	Bow       string   `json:"bow"`
	Baseline  float64  `json:"baseline"`  // in the file's own coordinates
	Waterline *float64 `json:"waterline"` // the same, if the file states one
	Notes     []string `json:"notes"`     // what was taken, and why
	Warnings  []string `json:"warnings"`  // what may well be wrong

	surface *surface // nil unless the file is a mesh
}

// content is what a format's reader finds, in the file's own coordinates.
type content struct {
	format    string
	offsets   *lines.Offsets
	surface   *surface
	units     string // if stated
	bow       string // if the format fixes it
	waterline *float64
	notes     []string
	warnings  []string
}

func (c *content) note(format string, args ...any) {
	c.notes = append(c.notes, fmt.Sprintf(format, args...))
}

func (c *content) warn(format string, args ...any) {
	c.warnings = append(c.warnings, fmt.Sprintf(format, args...))
}

// Delft372 returns the built-in demihull, as if it had been read.
var Delft372 = sync.OnceValue(func() *Hull { return builtIn(lines.Delft372(), nil) })

// FirstDelft372 is the same hull, as the first edition of the model read it.
var FirstDelft372 = sync.OnceValue(func() *Hull { return builtIn(lines.PlainDelft372(), nil) })

// Merchant returns the built-in cargo ship, as if it had been read.
var Merchant = sync.OnceValue(func() *Hull { return builtIn(lines.Merchant(), new(lines.MerchantDraught)) })

func builtIn(offsets *lines.Offsets, waterline *float64) *Hull {
	return &Hull{Offsets: offsets, Format: "built in", Units: "m", Bow: "+x", Waterline: waterline, Notes: []string{}, Warnings: []string{}}
}

// BuiltIn returns the hull of a name, which is the Delft 372 if that is empty.
func BuiltIn(name string) (*Hull, bool) {
	switch name {
	case "", "delft372":
		return Delft372(), true
	case "merchant":
		return Merchant(), true
	}
	return nil, false
}

// ReadFile is Read for a file on disk.
func ReadFile(path string, options Options) (*Hull, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > MaxBytes {
		return nil, fmt.Errorf("%s: %w", path, errTooLarge)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Read(path, data, options)
}

// Read reads a hull. The content tells the format; the name serves messages, and
// formats that are refused. A wrong or missing option gives an *OptionError.
func Read(name string, data []byte, options Options) (*Hull, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	c, err := parse(name, data, options)
	if _, isOption := errors.AsType[*OptionError](err); err != nil && !isOption && !strings.HasPrefix(err.Error(), name+": ") {
		err = fmt.Errorf("%s: %w", name, err)
	}
	if err != nil {
		return nil, err
	}
	return c.orient(options)
}

func parse(name string, data []byte, options Options) (*content, error) {
	if options.IsPlain {
		return readTable(name, data, options)
	}
	data, err := unpack(data)
	if err != nil {
		return nil, err
	}
	if isBinarySTL(data) {
		return readBinarySTL(data)
	}
	if err := refuseByName(name, data); err != nil {
		return nil, err
	}
	data = bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))
	head := headOf(data)
	switch {
	case isTextSTL(head):
		return readTextSTL(data)
	case isOBJ(head):
		return readOBJ(data)
	case isGHS(head):
		return readGHS(data)
	case isGDF(head):
		return readGDF(data)
	case isPDSTRIP(head):
		return readPDSTRIP(data)
	case extension(name) == "stl":
		return nil, errors.New("this STL file is damaged or cut short: its size does not match its count of triangles")
	}
	return readTable(name, data, options)
}

func unpack(data []byte) ([]byte, error) {
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		packed, err := gzip.NewReader(bytes.NewReader(data))
		if err == nil {
			data, err = io.ReadAll(io.LimitReader(packed, MaxBytes+1))
		}
		if err != nil {
			return nil, fmt.Errorf("this gzip file is damaged or cut short: %w", err)
		}
	}
	if len(data) > MaxBytes {
		return nil, errTooLarge
	}
	return data, nil
}
