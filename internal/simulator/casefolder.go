package simulator

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/hullfront/hullfront/internal/textfile"
)

// maxTemplate is the size above which a file is copied without a search for {{name}}.
const maxTemplate = 64 << 20

// caseFile is one entry of the case folder.
type caseFile struct {
	name     string // relative to the folder
	source   string // the file to copy, or the target of a link
	mode     fs.FileMode
	template template
}

func (p *program) scanCase(folder, work string, faults *Faults) error {
	workInfo, _ := os.Stat(work)
	root, err := filepath.EvalSymlinks(folder)
	if info, statErr := os.Stat(root); err != nil || statErr != nil || !info.IsDir() {
		return fmt.Errorf("there is no folder %s", folder)
	}
	return fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		f := caseFile{name: filepath.FromSlash(name), source: filepath.Join(root, name), mode: info.Mode()}
		if target, statErr := os.Stat(f.source); statErr == nil && p.Protocol == Files && target.Mode().IsRegular() && target.Size() <= maxTemplate {
			if f.template, err = readTemplate(f.source, p.vocabulary); f.template.hasSlots() {
				f.mode = target.Mode() // a link to a template becomes a file of its own
			}
		}
		switch {
		case err != nil:
		case info.IsDir():
			if os.SameFile(info, workInfo) || entry.Name() == ".git" || isEvaluation(f.source) {
				return fs.SkipDir
			}
		case f.mode&fs.ModeSymlink != 0:
			f.source, err = linkTarget(root, f.name)
		case !f.mode.IsRegular():
			return nil
		}
		if err != nil {
			faults.add("case", "%s, %v", filepath.Join(p.Case, f.name), err)
		}
		if f.template.hasSlots() || !p.writes(f.name) {
			p.caseFiles = append(p.caseFiles, f)
		}
		return nil
	})
}

// writes says whether a file is made anew for each evaluation. A copy left from a trial by
// hand must not pass for a result.
func (p *program) writes(name string) bool {
	return slices.Contains(protocolFiles[p.Protocol], name) || name == stdoutFile || name == stderrFile || p.Protocol == NOMAD && name == nomadOutput ||
		slices.ContainsFunc(p.Read, func(r Reading) bool { return filepath.Clean(r.File) == name })
}

func isEvaluation(folder string) bool {
	_, err := os.Stat(filepath.Join(folder, notesFolder, designFile))
	return err == nil
}

// linkTarget keeps a link within the case relative, and anchors one that leads out of it.
func linkTarget(root, name string) (string, error) {
	target, err := os.Readlink(filepath.Join(root, name))
	if err != nil || filepath.IsAbs(target) {
		return target, err
	}
	if fromRoot := filepath.Join(filepath.Dir(name), target); !filepath.IsLocal(fromRoot) {
		return filepath.Join(root, fromRoot), nil
	}
	return target, nil
}

// readTemplate returns an empty template for a file that is to be copied as it is.
func readTemplate(path string, known vocabulary) (template, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return template{}, err
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return template{}, checkWideText(data, known)
	}
	t, err := known.parse(string(data))
	if !t.hasSlots() {
		return template{}, err
	}
	return t, nil
}

// checkWideText refuses a template in UTF-16, as Windows PowerShell saves text: it would be copied unfilled.
func checkWideText(data []byte, known vocabulary) error {
	if !bytes.Contains(data, []byte("{\x00{")) {
		return nil
	}
	text, _ := textfile.Decode(data) // what is no text holds no template
	if t, _ := known.parse(text); t.hasSlots() {
		return errors.New("it is in UTF-16, in which braces are not filled in: save it as UTF-8")
	}
	return nil
}

func (p *program) copyCase(folder string, x []float64) error {
	for _, f := range p.caseFiles {
		var err error
		switch path := filepath.Join(folder, f.name); {
		case f.mode.IsDir():
			err = os.MkdirAll(path, 0o777)
		case f.mode&fs.ModeSymlink != 0:
			err = os.Symlink(f.source, path)
		case f.template.hasSlots():
			err = create(path, f.mode, strings.NewReader(f.template.fill(p.variables, x)))
		default:
			err = copyFile(path, f)
		}
		if err == nil && f.mode.IsRegular() {
			err = p.backdate(folder, f.name)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func copyFile(path string, f caseFile) error {
	source, err := os.Open(f.source)
	if err != nil {
		return err
	}
	defer source.Close()
	return create(path, f.mode, source)
}

func create(path string, mode fs.FileMode, content io.Reader) error {
	if mode&0o111 != 0 {
		// A process forked meanwhile would hold the file open, and running it would fail as "text file busy".
		syscall.ForkLock.RLock()
		defer syscall.ForkLock.RUnlock()
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode.Perm()|0o200)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, content)
	return errors.Join(err, file.Close())
}
