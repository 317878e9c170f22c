package simulator

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Geometry returns what writes a design's shape, or why the design has none.
type Geometry func(x []float64) (write func(io.Writer) error, err error)

func parseGeometry(s section) string {
	file := s.text("geometry")
	switch {
	case file == "":
	case !filepath.IsLocal(file):
		s.fault("geometry", "must be a path within the evaluation's folder, such as constant/triSurface/hull.stl")
	case !slices.Contains([]string{".stl", ".csv"}, strings.ToLower(filepath.Ext(file))):
		s.fault("geometry", "must end in .stl for a solid, or in .csv for offsets")
	}
	return file
}

// checkShape fails a design that has no shape, before any folder or job is made for it.
func (r *Runner) checkShape(x []float64) error {
	if r.geometry == nil {
		return nil
	}
	if _, err := r.geometry(x); err != nil {
		return &Failure{Kind: Failed, Reason: "the design makes no hull: " + err.Error(), ExitCode: NoExitCode}
	}
	return nil
}

// writeShape takes the place of any file that came with the case, and follows no link out of the folder.
func (e *evaluation) writeShape() error {
	if e.geometry == nil {
		return nil
	}
	write, err := e.geometry(e.x)
	if err != nil {
		return err
	}
	root, err := os.OpenRoot(e.folder)
	if err != nil {
		return err
	}
	defer root.Close()
	if err := errors.Join(root.MkdirAll(filepath.Dir(e.Geometry), 0o777), root.RemoveAll(e.Geometry)); err != nil {
		return err
	}
	file, err := root.Create(e.Geometry)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close(), e.backdate(e.folder, filepath.Clean(e.Geometry)))
}
