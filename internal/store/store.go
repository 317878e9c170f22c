// Package store keeps problems, runs and every evaluation in one SQLite
// database, which several processes may share.
package store

import (
	"context"
	"database/sql"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gofrs/flock"
	"github.com/pressly/goose/v3"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// FileName is the database's name within the data folder.
const FileName = "hullfront.db"

const wholeCheckLimit = 64 << 20 // bytes

// ErrNotFound is wrapped by the errors for a missing problem, run or design.
var ErrNotFound = errors.New("does not exist")

//go:embed migrations/*.sql
var migrations embed.FS

// Store is an open database. It is safe for concurrent use.
type Store struct {
	dir string
	// SQLite takes one writer at a time, so ours queue for one connection
	// instead of polling for its lock. Readers never wait in WAL mode.
	writer, reader *sql.DB
	leave          func() // lets another machine use the folder
}

// Open opens the database in a folder, making both if need be, and brings it up
// to date. It refuses a database from a newer release, or a damaged one, untouched.
func Open(ctx context.Context, dir string) (*Store, error) {
	dir, err := filepath.Abs(dir)
	if err == nil {
		err = os.MkdirAll(filepath.Join(dir, "locks"), 0o700)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot make the data folder: %w", err)
	}
	s := &Store{dir: dir}
	if s.leave, err = thisMachine().enter(filepath.Join(dir, "locks")); err != nil {
		return nil, err
	}
	if s.writer, err = connect(s.path(), "_txlock=immediate&_pragma=foreign_keys(1)&_pragma=synchronous(FULL)"); err != nil {
		s.leave()
		return nil, err
	}
	s.writer.SetMaxOpenConns(1)
	if s.reader, err = connect(s.path(), "_pragma=query_only(1)"); err != nil {
		s.leave()
		return nil, errors.Join(err, s.writer.Close())
	}
	s.reader.SetMaxOpenConns(8)
	s.reader.SetMaxIdleConns(8)
	if err := s.migrate(ctx); err != nil {
		if isLockFault(err) {
			err = fmt.Errorf("it cannot be locked (%w), which says nothing against its content. Close any other program that has it open, or %s", err, localAdvice)
		}
		return nil, errors.Join(fmt.Errorf("cannot open %s: %w", s.path(), err), s.Close())
	}
	return s, nil
}

func (s *Store) path() string { return filepath.Join(s.dir, FileName) }

// connect needs a full path.
func connect(path, options string) (*sql.DB, error) {
	path = "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")
	name := url.URL{Scheme: "file", Path: path, RawQuery: "_pragma=busy_timeout(60000)&" + options}
	return sql.Open("sqlite", name.String())
}

// Dir returns the data folder.
func (s *Store) Dir() string { return s.dir }

// Close closes the database.
func (s *Store) Close() error {
	defer s.leave()
	return errors.Join(s.reader.Close(), s.writer.Close())
}

func (s *Store) migrate(ctx context.Context) error {
	lock := flock.New(filepath.Join(s.dir, "locks", "migration"))
	if err := lock.Lock(); err != nil {
		return err
	}
	defer lock.Close()

	files, err := fs.Sub(migrations, "migrations")
	if err != nil {
		return err
	}
	provider, err := goose.NewProvider(goose.DialectSQLite3, s.writer, files)
	if err != nil {
		return err
	}
	sources := provider.ListSources()
	known := sources[len(sources)-1].Version
	version, err := s.version(ctx)
	if err == nil && version <= known {
		err = s.checkPages(ctx, version < known)
	}
	switch {
	case isLockFault(err):
		return err
	case err != nil:
		return fmt.Errorf("it is damaged, or not a Hullfront database (%w); restore a backup, or choose another folder with --data", err)
	case version > known:
		return fmt.Errorf("a newer release of Hullfront wrote it (format %d, and this release reads up to %d); upgrade Hullfront", version, known)
	}
	if _, err := s.writer.ExecContext(ctx, "PRAGMA journal_mode = WAL"); err != nil || version == known {
		return err
	}
	_, err = provider.Up(ctx)
	return err
}

// isLockFault reports whether SQLite could not get a lock, or the shared memory that stands in for one.
func isLockFault(err error) bool {
	fault, ok := errors.AsType[*sqlite.Error](err)
	if !ok {
		return false
	}
	const primary = 0xff // the rest of a code only refines it
	return slices.Contains([]int{sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED, sqlite3.SQLITE_PROTOCOL}, fault.Code()&primary) || slices.Contains([]int{
		sqlite3.SQLITE_IOERR_LOCK, sqlite3.SQLITE_IOERR_RDLOCK, sqlite3.SQLITE_IOERR_UNLOCK, sqlite3.SQLITE_IOERR_CHECKRESERVEDLOCK,
		sqlite3.SQLITE_IOERR_SHMOPEN, sqlite3.SQLITE_IOERR_SHMLOCK, sqlite3.SQLITE_IOERR_SHMMAP,
	}, fault.Code())
}

// version reads the format without writing anything. It is 0 for an empty database.
func (s *Store) version(ctx context.Context) (version int64, err error) {
	var tables int
	if err := s.reader.QueryRowContext(ctx, "SELECT count(*) FROM sqlite_schema").Scan(&tables); err != nil || tables == 0 {
		return 0, err
	}
	err = s.reader.QueryRowContext(ctx, "SELECT coalesce(max(version_id), 0) FROM goose_db_version").Scan(&version)
	return version, err
}

// checkPages looks for damage. Reading all of a large database would hold up every
// command, so except before a migration and after a backup, only its lists are read.
// Damage to a history then shows when that run is opened.
func (s *Store) checkPages(ctx context.Context, isWhole bool) error {
	checks := []string{"PRAGMA quick_check(1)"}
	if info, err := os.Stat(s.path()); err == nil && info.Size() > wholeCheckLimit && !isWhole {
		checks = []string{"PRAGMA quick_check(runs)", "PRAGMA quick_check(problems)"}
	}
	for _, check := range checks {
		var verdict string
		if err := s.reader.QueryRowContext(ctx, check).Scan(&verdict); err != nil {
			return err
		}
		if verdict != "ok" {
			return fmt.Errorf("%.200s", strings.Join(strings.Fields(verdict), " "))
		}
	}
	return nil
}

// write runs a function in one transaction.
func (s *Store) write(ctx context.Context, change func(tx *sql.Tx) error) error {
	tx, err := s.writer.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	if err := change(tx); err != nil {
		_ = tx.Rollback() // SQLite may have rolled back already; the first error is the cause
		return err
	}
	return tx.Commit()
}

// changeOne runs a statement that must find its row.
func (s *Store) changeOne(ctx context.Context, missing error, statement string, args ...any) error {
	result, err := s.writer.ExecContext(ctx, statement, args...)
	if err != nil {
		return err
	}
	if count, err := result.RowsAffected(); err != nil || count > 0 {
		return err
	}
	return missing
}

// scanner is a row of a result.
type scanner interface{ Scan(into ...any) error }

func queryAll[T any](ctx context.Context, s *Store, scan func(scanner) (T, error), query string, args ...any) ([]T, error) {
	rows, err := s.reader.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	all := []T{}
	for rows.Next() {
		item, err := scan(rows)
		if err != nil {
			return nil, err
		}
		all = append(all, item)
	}
	return all, rows.Err()
}

func orMissing(err, missing error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return missing
	}
	return err
}
