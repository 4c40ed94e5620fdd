//go:build js && wasm

// Command wasm gives package room to the page's worker, as the object machineRoom.
package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"syscall/js"

	"github.com/buspak/sdk/examples/machineroom/room"
)

// A request is one thing that the operator did.
type request struct {
	Op   string    `json:"op"`
	N    int       `json:"n"`
	On   bool      `json:"on"`
	Text string    `json:"text"` // with a file, its name
	Unit room.Unit `json:"unit"`
}

// bridge keeps a room for each job, so that turning to another loses no work.
type bridge struct {
	rooms map[int]*room.Room
	room  *room.Room
}

func main() {
	b := &bridge{rooms: map[int]*room.Room{}}
	var titles []any
	for _, job := range room.Jobs() {
		titles = append(titles, job.Title)
	}
	js.Global().Set("machineRoom", map[string]any{
		"titles":  titles,
		"handle":  js.FuncOf(func(_ js.Value, args []js.Value) any { return b.handle(args[0].String(), args[1]) }),
		"advance": js.FuncOf(func(_ js.Value, args []js.Value) any { b.room.Advance(args[0].Int()); return nil }),
		"running": js.FuncOf(func(js.Value, []js.Value) any { return b.room.Running() }),
		"view":    js.FuncOf(func(js.Value, []js.Value) any { return toJSON(b.room.View()) }),
		"texts":   js.FuncOf(func(js.Value, []js.Value) any { return toJSON(b.room.Texts()) }),
	})
	select {}
}

// handle takes a request as JSON and any uploaded bytes, and returns an error or
// any bytes to download.
func (b *bridge) handle(text string, upload js.Value) map[string]any {
	in := make([]byte, upload.Length())
	js.CopyBytesToGo(in, upload)
	var req request
	var out bytes.Buffer
	err := json.Unmarshal([]byte(text), &req)
	if err == nil {
		err = b.do(req, in, &out)
	}
	if err != nil {
		return map[string]any{"error": err.Error()}
	}
	download := js.Global().Get("Uint8Array").New(out.Len())
	js.CopyBytesToJS(download, out.Bytes())
	return map[string]any{"bytes": download}
}

func (b *bridge) do(req request, in []byte, out *bytes.Buffer) error {
	switch r := b.room; req.Op {
	case "job":
		return b.enter(req.N)
	case "run":
		r.Run()
	case "stop":
		r.Stop()
	case "continue":
		r.Continue()
	case "step":
		r.Step()
	case "stepBack":
		r.StepBack()
	case "flip":
		r.Flip(req.N)
	case "type":
		return r.Type(req.Text)
	case "edit":
		r.Edit(req.Text)
	case "loadSource":
		return r.LoadSource(req.Text, in)
	case "breakpoint":
		return r.ToggleBreakpoint(req.N)
	case "typeCards":
		return r.TypeCards(req.Text)
	case "loadCards":
		return r.LoadCards(req.Text, in)
	case "pickCard":
		r.PickCard(req.N)
	case "turnTo":
		r.TurnTo(req.N)
	case "mount":
		return r.Mount(req.Unit, req.Text, in)
	case "mountBlank":
		return r.MountBlank(req.Unit)
	case "protect":
		return r.Protect(req.Unit, req.On)
	case "report":
		return r.WriteReport(out)
	case "punched":
		return r.WritePunched(out)
	case "image":
		return r.WriteImage(req.Unit, out)
	default:
		return fmt.Errorf("unknown request %q", req.Op)
	}
	return nil
}

func (b *bridge) enter(job int) error {
	if b.rooms[job] == nil {
		r, err := room.New(room.Jobs()[job])
		if err != nil {
			return err
		}
		b.rooms[job] = r
	}
	if b.room != nil {
		b.room.Stop()
	}
	b.room = b.rooms[job]
	return nil
}

func toJSON[T room.View | room.Texts](v T) string {
	text, err := json.Marshal(v)
	if err != nil {
		panic(err) // both types are plain data
	}
	return string(text)
}
