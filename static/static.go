// Package static holds the browser's assets.
package static

import (
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"io/fs"
	"sync"
)

// Files are the stylesheet, the scripts, the vendored libraries, a problem file to adapt and the Python client.
//
//go:embed app.css css hullfront.py icon.svg js program.toml vendor
var Files embed.FS

// Version changes with any file, so that browsers may keep them for good.
var Version = sync.OnceValue(func() string {
	hash := sha256.New()
	_ = fs.WalkDir(Files, ".", func(path string, _ fs.DirEntry, _ error) error {
		data, _ := Files.ReadFile(path) // a folder adds nothing
		hash.Write(data)
		return nil
	})
	return hex.EncodeToString(hash.Sum(nil)[:6])
})

// URL returns the address of a file.
func URL(path string) string { return "/static/" + Version() + "/" + path }
