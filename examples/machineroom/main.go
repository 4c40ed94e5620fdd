// Command machineroom builds the machine room, a page that runs Bus-Pak II programs
// in the browser, and serves it on loopback. Run it from a checkout:
//
//	go run ./examples/machineroom [-port N | -o FOLDER]
//
// The page is the worked example of a front end. See docs/machine-room.md.
package main

import (
	"flag"
	"fmt"
	"net"
	"net/http"
	"os"
	"strconv"
	"time"
)

func main() {
	port := flag.Int("port", 1965, "serve on this `port` of 127.0.0.1; 0 takes any that is free")
	folder := flag.String("o", "", "write the static site to `folder`, and do not serve it")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(*port, *folder); err != nil {
		fmt.Fprintln(os.Stderr, "machineroom:", err)
		os.Exit(1)
	}
}

func run(port int, folder string) error {
	if folder != "" {
		pages, err := build()
		if err != nil {
			return err
		}
		return pages.write(folder)
	}
	// The port comes first, since the build takes a while.
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
	if err != nil {
		return fmt.Errorf("%w (choose another port with -port)", err)
	}
	defer func() { _ = listener.Close() }()
	fmt.Fprintln(os.Stderr, "Compiling to WebAssembly...")
	pages, err := build()
	if err != nil {
		return err
	}
	fmt.Printf("The machine room is at http://%s/\n", listener.Addr())
	server := http.Server{Handler: pages, ReadHeaderTimeout: time.Minute}
	return server.Serve(listener)
}
