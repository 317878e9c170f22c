package simulator

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"time"
)

const (
	// BesideFolder lies in a run's work folder, and is that of the simulations outside its search.
	BesideFolder = "beside"
	// trashFolder lies next to the work folders, and holds what is being removed.
	trashFolder = ".trash"
	// removalPatience is how long a user waits for a removal, before it goes on in the background.
	removalPatience = 500 * time.Millisecond
)

// evaluationsIn returns the folders of a run's evaluations.
func evaluationsIn(work string) (folders []string, err error) {
	for _, parent := range []string{work, filepath.Join(work, BesideFolder)} {
		entries, err := os.ReadDir(parent)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		for _, entry := range entries {
			if entry.IsDir() && (folderName.MatchString(entry.Name()) || entry.Name() == probeFolder) {
				folders = append(folders, filepath.Join(parent, entry.Name()))
			}
		}
	}
	return folders, nil
}

// DiskUse is what the folders of a run's evaluations take.
type DiskUse struct {
	Folders int   `json:"folders"`
	Bytes   int64 `json:"bytes"`
}

// MeasureWork does not count what links lead to.
func MeasureWork(work string) (DiskUse, error) {
	folders, err := evaluationsIn(work)
	use := DiskUse{Folders: len(folders)}
	for _, folder := range folders {
		_ = filepath.WalkDir(folder, func(_ string, entry fs.DirEntry, err error) error { // files come and go while a solver runs
			if err == nil && entry.Type().IsRegular() {
				if info, err := entry.Info(); err == nil {
					use.Bytes += info.Size()
				}
			}
			return nil
		})
	}
	return use, err
}

// ClearWork removes the folders of a run's evaluations. None may be under way.
func ClearWork(work string) error {
	folders, err := evaluationsIn(work)
	return errors.Join(err, discard(work, folders))
}

// RemoveWork removes a run's work folder with all that it holds.
func RemoveWork(work string) error { return discard(work, []string{work}) }

// discard moves folders out of the way at once, since removing a run's meshes can take minutes.
// What a process leaves in the trash goes with the next removal.
func discard(work string, folders []string) (err error) {
	trash := filepath.Join(filepath.Dir(work), trashFolder)
	_ = os.Mkdir(trash, 0o777) // without it, the folders are removed in place
	for _, folder := range folders {
		if os.Rename(folder, filepath.Join(trash, rand.Text())) != nil {
			err = errors.Join(err, removeFolder(folder))
		}
	}
	emptied := make(chan struct{})
	go func() {
		defer close(emptied)
		if err := removeFolder(trash); err != nil {
			slog.Warn("some of a solver's files cannot be removed", "error", err)
		}
	}()
	closedWithin(removalPatience, emptied)
	return err
}

// removeFolder goes on by hand where os.RemoveAll gives up: at a read-only folder, such as a
// solver copies from its installation, and under Wine 8 at any file.
func removeFolder(folder string) error {
	if os.RemoveAll(folder) == nil {
		return nil
	}
	var paths []string
	err := filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			_ = os.Chmod(path, 0o700) // the removal tells if that was needed
		}
		paths = append(paths, path)
		return err
	})
	for _, path := range slices.Backward(paths) {
		err = cmp.Or(err, os.Remove(path))
	}
	return err
}
