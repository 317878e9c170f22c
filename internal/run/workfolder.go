package run

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"

	"github.com/hullfront/hullfront/internal/simulator"
	"github.com/hullfront/hullfront/internal/store"
)

// UseWorkDir puts the evaluations' folders of the runs that start from now on in a
// folder apart from the database. It must be called before any starts.
func (m *Manager) UseWorkDir(dir string) error {
	dir, err := filepath.Abs(dir)
	if err == nil {
		err = os.MkdirAll(dir, 0o777)
	}
	if err != nil {
		return &InputError{"work-dir", fmt.Errorf("cannot make the work folder: %w", err)}
	}
	// Databases may share the folder, each with a run 1, and deleting a run must spare what else is there.
	host, _ := os.Hostname() // it only sets their names apart
	sum := sha256.Sum256([]byte(host + ":" + m.db.Dir()))
	m.workDir = filepath.Join(dir, fmt.Sprintf("hullfront-%x", sum[:4]))
	return nil
}

func usualWorkFolder(db *store.Store, id int64) string {
	return filepath.Join(db.Dir(), "runs", fmt.Sprint(id))
}

// signpost is a file that holds the path of a work folder which is not in its usual place.
func signpost(db *store.Store, id int64) string { return usualWorkFolder(db, id) + ".where" }

// workFolder holds the folders of a run's evaluations. It stays the same for the
// run's life, since Slurm jobs are picked up from it after a restart.
func workFolder(db *store.Store, id int64) string {
	if path, err := os.ReadFile(signpost(db, id)); err == nil && filepath.Base(string(path)) == fmt.Sprint(id) {
		return string(path)
	}
	return usualWorkFolder(db, id)
}

// placeWork gives a new run a work folder that is not there yet. A database that was lost, or put back from a backup,
// gives out its numbers again, and what Slurm jobs left under them would pass for the new run's results.
func (m *Manager) placeWork(id int64) error {
	usual := usualWorkFolder(m.db, id)
	parent := cmp.Or(m.workDir, filepath.Dir(usual))
	folder := filepath.Join(parent, fmt.Sprint(id))
	for again := 2; exists(folder); again++ {
		folder = filepath.Join(parent, fmt.Sprint("again-", again), fmt.Sprint(id))
	}
	if folder == usual {
		return os.RemoveAll(signpost(m.db, id))
	}
	if err := os.MkdirAll(filepath.Dir(usual), 0o777); err != nil {
		return err
	}
	return os.WriteFile(signpost(m.db, id), []byte(folder), 0o666)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func removeWork(db *store.Store, id int64) error {
	if err := simulator.RemoveWork(workFolder(db, id)); err != nil {
		return err
	}
	return os.RemoveAll(signpost(db, id))
}

// Exhibit opens what a browser may see of one of the run's evaluations, by its folder's name.
func (r *Run) Exhibit(folder string) (*simulator.Exhibit, error) {
	return simulator.OpenExhibit(workFolder(r.db, r.ID), folder, r.Model.ShownFiles())
}

// DiskUse measures the folders of the run's evaluations.
func (r *Run) DiskUse() (simulator.DiskUse, error) {
	return simulator.MeasureWork(workFolder(r.db, r.ID))
}

// ClearFolders removes them. The results are in the database, and stay.
func (r *Run) ClearFolders() error {
	if !r.Info().Status.Ended() {
		return stateError("run %d may still need its solver's files; stop it first", r.ID)
	}
	if r.beside.isBusy() {
		return stateError("a simulation beside run %d still needs its files; try again when it has ended", r.ID)
	}
	<-r.Done()
	claim, err := r.db.Claim(r.ID) // so that nobody resumes it meanwhile
	if err != nil {
		return err
	}
	defer claim.Close()
	return simulator.ClearWork(workFolder(r.db, r.ID))
}
