package browsertest

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/chromedp/chromedp"
)

// The tests share one server and one browser, and each has a tab.
var (
	siteURL  string
	chromium context.Context // nil if it is not installed
)

func TestMain(m *testing.M) {
	if err := runTests(m); err != nil {
		fmt.Fprintln(os.Stderr, "browsertest:", err)
		os.Exit(1)
	}
}

func runTests(m *testing.M) error {
	path, err := exec.LookPath("chromium")
	if err != nil {
		if os.Getenv("BUSPAK_REQUIRE_PEERS") != "" {
			return err
		}
		m.Run()
		return nil
	}
	scratch, err := os.MkdirTemp("", "browsertest")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()

	stopServer, err := startServer(filepath.Join(scratch, "machineroom.exe"))
	if err != nil {
		return err
	}
	defer stopServer()

	allocator, stopAllocator := chromedp.NewExecAllocator(context.Background(), browserOptions(path, filepath.Join(scratch, "profile"))...)
	defer stopAllocator()
	ctx, stopBrowser := chromedp.NewContext(allocator)
	defer stopBrowser()
	if err := chromedp.Do(ctx); err != nil {
		return fmt.Errorf("starting Chromium: %w", err)
	}
	chromium = ctx
	m.Run()
	return nil
}

func browserOptions(path, profile string) []chromedp.ExecAllocatorOption {
	return append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path),
		chromedp.UserDataDir(profile),
		chromedp.WSURLReadTimeout(hang),
		chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-background-networking", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-sync", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // Chromium has no sandbox for root
	)
}

// startServer runs the real command. It is built first, because killing "go run"
// would leave the server behind.
func startServer(binary string) (stop func(), err error) {
	build := exec.Command("go", "build", "-buildvcs=false", "-o", binary, ".")
	build.Dir, build.Stderr = "..", os.Stderr
	if err := build.Run(); err != nil {
		return nil, fmt.Errorf("building the server: %w", err)
	}
	server := exec.Command(binary, "-port", "0")
	server.Dir, server.Stderr = "..", os.Stderr
	out, err := server.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := server.Start(); err != nil {
		return nil, err
	}
	stop = func() {
		_ = server.Process.Kill()
		_ = server.Wait()
	}
	line, _ := bufio.NewReader(out).ReadString('\n')
	if siteURL = regexp.MustCompile(`http://127\.0\.0\.1:\d+/`).FindString(line); siteURL == "" {
		stop()
		return nil, fmt.Errorf("the server gave no loopback address: %q", line)
	}
	return stop, nil
}
