package main

import (
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func static(t *testing.T) site {
	t.Helper()
	s, err := staticFiles()
	require.NoError(t, err)
	return s
}

func get(s site, target string) *httptest.ResponseRecorder {
	response := httptest.NewRecorder()
	s.ServeHTTP(response, httptest.NewRequest(http.MethodGet, target, nil))
	return response
}

func TestServe(t *testing.T) {
	s := static(t)
	s["room.wasm"] = []byte("\x00asm")
	for target, want := range map[string]string{
		"/":          "text/html; charset=utf-8",
		"/worker.js": "text/javascript; charset=utf-8",
		"/room.wasm": "application/wasm",
	} {
		response := get(s, target)
		assert.Equal(t, http.StatusOK, response.Code, target)
		assert.Equal(t, want, response.Header().Get("Content-Type"))
		assert.Contains(t, response.Header().Get("Content-Security-Policy"), "default-src 'none'")
	}
	assert.Contains(t, get(s, "/").Body.String(), `content="`+policy+`"`, "the page and the server differ in policy")
	for _, target := range []string{"/main.go", "/../main.go", "/web/", "/web/index.html"} {
		assert.Equal(t, http.StatusNotFound, get(s, target).Code, target)
	}
}

func TestThePageIsSelfContained(t *testing.T) {
	s := static(t)
	s["room.wasm"], s["wasm_exec.js"] = nil, nil
	link := regexp.MustCompile(`(?:href="|src="|(?:from|import) '\./|fetch\('|url\()([^"')]+)`)
	links := 0
	for name, data := range s {
		assert.Contains(t, contentTypes, path.Ext(name))
		for _, match := range link.FindAllSubmatch(data, -1) {
			_, ok := s[string(match[1])]
			assert.True(t, ok, "%s refers to %s", name, match[1])
			links++
		}
	}
	assert.Positive(t, links)
}

func TestNothingParsesMarkup(t *testing.T) {
	sink := regexp.MustCompile(`(inner|outer|Adjacent|set)HTML|DOMParser|document\.write|\beval\(`)
	for name, data := range static(t) {
		assert.Empty(t, sink.FindString(string(data)), name)
	}
}

func TestWrite(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new", "site")
	require.NoError(t, site{"index.html": []byte("page")}.write(folder))
	data, err := os.ReadFile(filepath.Join(folder, "index.html"))
	require.NoError(t, err)
	assert.Equal(t, "page", string(data))
}

func TestPortInUse(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer func() { assert.NoError(t, listener.Close()) }()
	assert.ErrorContains(t, run(listener.Addr().(*net.TCPAddr).Port, ""), "choose another port with -port")
}

func TestOutsideACheckout(t *testing.T) {
	t.Chdir(t.TempDir())
	assert.ErrorContains(t, run(0, "site"), "inside a checkout")
	assert.NoDirExists(t, "site")
}
