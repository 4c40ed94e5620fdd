package device_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"sync"
	"testing"
	"testing/iotest"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/device"
)

// keysAre checks the keys that are waiting, and the error that follows them.
func keysAre(t *testing.T, teleprinter device.Teleprinter, want string, wantErr error) {
	t.Helper()
	var got []rune
	key, err := teleprinter.ReadKey()
	for ; err == nil; key, err = teleprinter.ReadKey() {
		got = append(got, key)
	}
	assert.Equal(t, want, string(got))
	assert.ErrorIs(t, err, wantErr)
}

func keyIn(t *testing.T, keyboard *device.Keyboard, text string) {
	t.Helper()
	_, err := io.WriteString(keyboard, text)
	assert.NoError(t, err)
}

func TestTeleprinterKeys(t *testing.T) {
	for typed, want := range map[string]string{
		"a\rb\nc\r\nd\n\re\r\r\n": "a\nb\nc\nd\n\ne\n\n",
		"\ufeff→é\t\b\x7f\a":      "→é\t\b\x7f\a",
		"\xe9A\xe2\x86":           "\ufffdA\ufffd\ufffd",
	} {
		keysAre(t, device.NewTeleprinter(strings.NewReader(typed), nil), want, io.EOF)
		keysAre(t, device.NewTeleprinter(iotest.DataErrReader(strings.NewReader(typed)), nil), want, io.EOF)
	}
	keysAre(t, device.NewTeleprinter(nil, nil), "", io.EOF)
	keysAre(t, device.NewTeleprinter(stuckDeck{}, nil), "", io.ErrNoProgress)
	keysAre(t, device.NewTeleprinter(io.MultiReader(strings.NewReader("A"), iotest.ErrReader(errDeckIO)), nil), "A", errDeckIO)
}

func TestTeleprinterReadsNoFurtherThanItsKey(t *testing.T) {
	keys := strings.NewReader("→rest")
	_, err := device.NewTeleprinter(keys, nil).ReadKey()
	require.NoError(t, err)
	assert.Equal(t, len("rest"), keys.Len())
}

func TestTeleprinterResumesAfterEOF(t *testing.T) {
	keys := strings.NewReader("A\r")
	teleprinter := device.NewTeleprinter(keys, nil)
	keysAre(t, teleprinter, "A\n", io.EOF)
	keys.Reset("\nB")
	keysAre(t, teleprinter, "B", io.EOF)
}

func TestKeyboardSplitsKeysAnywhere(t *testing.T) {
	var keyboard device.Keyboard
	teleprinter := device.NewTeleprinter(&keyboard, nil)
	keysAre(t, teleprinter, "", device.ErrNoKey)
	keyIn(t, &keyboard, "A\r")
	keysAre(t, teleprinter, "A\n", device.ErrNoKey)
	keyIn(t, &keyboard, "\n\xe2\x86")
	keysAre(t, teleprinter, "", device.ErrNoKey)
	keyIn(t, &keyboard, "\x92")
	require.NoError(t, keyboard.Close())
	keysAre(t, teleprinter, "→", io.EOF)

	_, err := keyboard.Write([]byte("late"))
	assert.ErrorIs(t, err, io.ErrClosedPipe)
}

func TestKeyboardWait(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var keyboard device.Keyboard
		// wakes checks that two waiters block until event, and then get want.
		wakes := func(ctx context.Context, event func(), want error) {
			results := make(chan error, 2)
			for range 2 {
				go func() { results <- keyboard.Wait(ctx) }()
			}
			keyIn(t, &keyboard, "")
			synctest.Wait()
			require.Empty(t, results)
			event()
			require.ErrorIs(t, <-results, want)
			require.ErrorIs(t, <-results, want)
		}
		ctx, cancel := context.WithCancel(t.Context())
		wakes(ctx, cancel, context.Canceled)
		wakes(t.Context(), func() { keyIn(t, &keyboard, "A") }, nil)
		keysAre(t, device.NewTeleprinter(&keyboard, nil), "A", device.ErrNoKey)
		wakes(t.Context(), func() { assert.NoError(t, keyboard.Close()) }, nil)
	})
}

func TestKeyboardFromManyGoroutines(t *testing.T) {
	var keyboard device.Keyboard
	var typists sync.WaitGroup
	defer typists.Wait()
	for range 4 {
		typists.Go(func() {
			for range 500 {
				keyIn(t, &keyboard, "é")
			}
		})
	}
	teleprinter := device.NewTeleprinter(&keyboard, nil)
	for count := 0; count < 4*500; {
		key, err := teleprinter.ReadKey()
		if errors.Is(err, device.ErrNoKey) {
			require.NoError(t, keyboard.Wait(t.Context()))
			continue
		}
		require.Equal(t, 'é', key)
		count++
	}
	keysAre(t, teleprinter, "", device.ErrNoKey)
}
