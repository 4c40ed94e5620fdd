package room_test

import (
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/examples/machineroom/room"
)

var (
	tape1    = room.Unit{Number: 1}
	tape2    = room.Unit{Number: 2}
	dectape1 = room.Unit{DECtape: true, Number: 1}
)

// enter returns the room of the job whose title starts so.
func enter(t *testing.T, title string) *room.Room {
	t.Helper()
	i := slices.IndexFunc(room.Jobs(), func(j room.Job) bool { return strings.HasPrefix(j.Title, title) })
	require.GreaterOrEqual(t, i, 0, "no job %q", title)
	r, err := room.New(room.Jobs()[i])
	require.NoError(t, err)
	return r
}

// program returns a room with a program whose BEGIN is line 3, and whose body starts at line 4.
func program(t *testing.T, body ...string) *room.Room {
	t.Helper()
	r := enter(t, "An endless")
	r.Edit("title\ndecimal\ngo, begin\n" + strings.Join(body, "\n") + "\nstart go\n")
	require.Equal(t, room.Ready, r.View().State, "%v", r.View().Problems)
	return r
}

// finish advances, stride instructions at a time, until the machine is at rest.
func finish(t *testing.T, r *room.Room, stride int) room.View {
	t.Helper()
	for i := 0; r.Running(); i++ {
		require.Less(t, i, 10_000, "the job does not end")
		r.Advance(stride)
	}
	return r.View()
}

func run(t *testing.T, r *room.Room) room.View {
	t.Helper()
	r.Run()
	return finish(t, r, 1000)
}

func resume(t *testing.T, r *room.Room) room.View {
	t.Helper()
	r.Continue()
	return finish(t, r, 1000)
}

func answer(t *testing.T, r *room.Room, line string) room.View {
	t.Helper()
	require.NoError(t, r.Type(line+"\n"))
	return finish(t, r, 1000)
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, write(&out))
	return out.String()
}

func image(t *testing.T, r *room.Room, u room.Unit) []byte {
	t.Helper()
	return []byte(written(t, func(w io.Writer) error { return r.WriteImage(u, w) }))
}

func drive(r *room.Room, u room.Unit) room.Drive {
	drives := r.View().Drives
	return drives[slices.IndexFunc(drives, func(d room.Drive) bool { return d.Unit == u })]
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}
