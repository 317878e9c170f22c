package simulator

import (
	"bytes"
	"encoding/hex"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const (
	mostShown = 50       // files of one evaluation
	shownEnd  = 16 << 10 // bytes of a text
)

var folderName = regexp.MustCompile(`^[0-9a-f]{20}$`)

// FolderName names the folder of a design's evaluation, within its run's work folder.
func FolderName(x []float64) string { return hex.EncodeToString(fingerprint(x)) }

// Exhibit is the part of an evaluation's folder that a browser may see: stdout, stderr
// and what Config.Show names. No link leads out of it. It must be closed.
type Exhibit struct {
	root  *os.Root
	names []string // with forward slashes
}

// ShownFile describes one file of an Exhibit.
type ShownFile struct {
	Name      string `json:"name"`
	Bytes     int64  `json:"bytes"`
	IsPicture bool   `json:"picture"`
	Text      string `json:"text"` // the end of a file that holds text
}

// OpenExhibit fails with fs.ErrNotExist if the work folder has no evaluation of that name.
func OpenExhibit(work, name string, show []string) (*Exhibit, error) {
	folder := filepath.Join(work, name)
	if _, err := os.Lstat(folder); err != nil {
		folder = filepath.Join(work, BesideFolder, name)
	}
	if info, err := os.Lstat(folder); !folderName.MatchString(name) || err != nil || !info.IsDir() {
		return nil, fs.ErrNotExist
	}
	root, err := os.OpenRoot(folder)
	if err != nil {
		return nil, err
	}
	e := &Exhibit{root: root}
	for _, pattern := range append([]string{stdoutFile, stderrFile}, show...) {
		matches, _ := fs.Glob(root.FS(), path.Clean(filepath.ToSlash(pattern))) // Parse has checked the pattern
		for _, match := range matches {
			info, err := root.Stat(match)
			if err == nil && info.Mode().IsRegular() && len(e.names) < mostShown && !slices.Contains(e.names, match) && !strings.HasPrefix(match, notesFolder) {
				e.names = append(e.names, match)
			}
		}
	}
	return e, nil
}

// Close lets go of the folder.
func (e *Exhibit) Close() error { return e.root.Close() }

// Open fails with fs.ErrNotExist for a file that is not shown.
func (e *Exhibit) Open(name string) (*os.File, error) {
	if !slices.Contains(e.names, name) {
		return nil, fs.ErrNotExist
	}
	return e.root.Open(name)
}

// PictureType returns the media type of a picture that browsers can draw, or "".
func PictureType(name string) string {
	return map[string]string{
		".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".gif": "image/gif", ".webp": "image/webp", ".svg": "image/svg+xml",
	}[strings.ToLower(path.Ext(name))]
}

// Files passes over those that a running solver has just removed.
func (e *Exhibit) Files() []ShownFile {
	files := []ShownFile{}
	for _, name := range e.names {
		if file, err := e.describe(name); err == nil {
			files = append(files, file)
		}
	}
	return files
}

func (e *Exhibit) describe(name string) (ShownFile, error) {
	file, err := e.root.Open(name)
	if err != nil {
		return ShownFile{}, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return ShownFile{}, err
	}
	shown := ShownFile{Name: name, Bytes: info.Size(), IsPicture: PictureType(name) != ""}
	if shown.IsPicture {
		return shown, nil
	}
	end, err := io.ReadAll(io.NewSectionReader(file, max(0, info.Size()-shownEnd), shownEnd))
	if _, rest, ok := bytes.Cut(end, []byte("\n")); ok && info.Size() > shownEnd && !slices.Contains(end, 0) {
		end = rest // half a letter would spoil the guess at the encoding
	}
	if !slices.Contains(end, 0) || name == stdoutFile || name == stderrFile {
		shown.Text = decode(end)
	}
	if shown.Text != "" && info.Size() > shownEnd {
		shown.Text = "…\n" + shown.Text
	}
	return shown, err
}
