package main

import (
	"bytes"
	"cmp"
	"embed"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"time"
)

//go:embed web
var web embed.FS

// policy is in index.html too, for other servers. A worker heeds only the header.
const policy = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self'; " +
	"connect-src 'self'; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'; trusted-types worker"

// contentTypes does not rely on the system's table, which may have these wrong.
var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".svg":  "image/svg+xml",
	".wasm": "application/wasm",
}

// A site is the contents of its files, by name.
type site map[string][]byte

// staticFiles returns the part of the site that needs no building.
func staticFiles() (site, error) {
	entries, err := web.ReadDir("web")
	if err != nil {
		return nil, err
	}
	s := site{}
	for _, entry := range entries {
		if s[entry.Name()], err = web.ReadFile("web/" + entry.Name()); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// build adds the WebAssembly, and the loader of the same Go release.
func build() (site, error) {
	s, err := staticFiles()
	if err != nil {
		return nil, err
	}
	scratch, err := os.MkdirTemp("", "machineroom")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()

	wasm := filepath.Join(scratch, "room.wasm")
	if _, err := goTool("build", "-trimpath", "-buildvcs=false", "-ldflags=-s", "-o", wasm, "github.com/buspak/sdk/examples/machineroom/wasm"); err != nil {
		return nil, err
	}
	if s["room.wasm"], err = os.ReadFile(wasm); err != nil {
		return nil, err
	}
	root, err := goTool("env", "GOROOT")
	if err != nil {
		return nil, err
	}
	s["wasm_exec.js"], err = os.ReadFile(filepath.Join(root, "lib", "wasm", "wasm_exec.js"))
	return s, err
}

func goTool(args ...string) (string, error) {
	var complaints strings.Builder
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "GOOS=js", "GOARCH=wasm"), &complaints
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%sThis needs the go tool, and must be run inside a checkout of the SDK", args[0], err, &complaints)
	}
	return strings.TrimSpace(string(out)), nil
}

func (s site) write(folder string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for name, data := range s {
		if err := os.WriteFile(filepath.Join(folder, name), data, 0o666); err != nil {
			return err
		}
	}
	return nil
}

func (s site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := cmp.Or(strings.TrimPrefix(r.URL.Path, "/"), "index.html")
	data, ok := s[name]
	if !ok {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", contentTypes[path.Ext(name)])
	w.Header().Set("Content-Security-Policy", policy+"; frame-ancestors 'none'")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Cache-Control", "no-cache")
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(data))
}
