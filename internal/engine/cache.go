package engine

import (
	"slices"
	"sort"

	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// A cache keeps ops true, though a program may rewrite itself.
//
// A word that an op was made from is code, and no write may land on code. If one is
// about to, every op is dropped and the word is data from then on: an op reads such a
// word at each execution, so that rewriting it again costs nothing.
type cache struct {
	at   [lowerWords + 2]*op // the last instruction needs somewhere to go on or skip to
	ops  []*op
	free []op

	uses [lowerWords]use
	room [lowerWords + 1]uint16 // how many words can be written from here without a second look
	code [lowerWords]pdp7.Word  // as it was decoded
	runs []Extent               // of code, or none if they have to be found again

	loans []*field // that may be written anywhere in their places

	resetAt int64 // the step count
	memos   map[editKey]*editMemo
}

// A use is what a word is known to be for.
type use uint8

const (
	code use = 1 << iota
	data
	watched
)

// phaseSteps is how long a program has to run before new code that comes from outside
// is taken for its next phase, and not for data.
const phaseSteps = 1 << 14

func (c *cache) add(at pdp7.Addr) *op {
	if len(c.free) == 0 {
		c.free = make([]op, 64)
	}
	in := &c.free[0]
	in.init(at, compile)
	c.at[at], c.ops, c.free = in, append(c.ops, in), c.free[1:]
	return in
}

// drop has every op compiled again. One that is running can safely finish, if the run yields.
func (c *cache) drop() {
	for _, in := range c.ops {
		in.run, in.key, in.memo = compile, nil, nil
	}
	c.loans = c.loans[:0]
}

func (c *cache) reset(steps int64) {
	c.drop()
	c.resetAt = steps
	c.mark(Extent{0, lowerWords}, code|data, 0)
}

// mark takes some uses from words, and gives them others.
func (c *cache) mark(x Extent, taken, given use) {
	for i := x.First + x.N - 1; i >= 0; i-- {
		if i >= x.First {
			c.uses[i] = c.uses[i]&^taken | given
		}
		room := c.room[i+1] + 1
		if c.uses[i]&(code|watched) != 0 {
			room = 0
		}
		if i < x.First && c.room[i] == room {
			break
		}
		c.room[i] = room
	}
	c.runs = c.runs[:0]
	if given&code != 0 {
		c.loans = slices.DeleteFunc(c.loans, func(f *field) bool {
			if x.First < int(f.first)+int(f.places)+int(f.n) && int(f.first) < x.First+x.N {
				f.places = 0
			}
			return f.places == 0
		})
	}
}

// lend returns the words around a field that have no code, until one of them has.
func (c *cache) lend(f *field) Extent {
	if !slices.Contains(c.loans, f) {
		c.loans = append(c.loans, f)
	}
	end := int(f.addr) + int(c.room[f.addr])
	first := sort.Search(int(f.addr), func(i int) bool { return i >= int(isa.FirstAddr) && i+int(c.room[i]) == end })
	return Extent{first, end - first}
}

func (c *cache) has(x Extent, u use) bool {
	return slices.ContainsFunc(c.uses[x.First:][:x.N], func(have use) bool { return have&u != 0 })
}

// bake makes words code, unless any is data. Those that the processor's clock and
// pointers count in always are.
func (e *Engine) bake(x Extent) bool {
	if x.First < int(isa.FirstAddr) || x.First+x.N > lowerWords || e.cache.has(x, data) {
		return false
	}
	copy(e.cache.code[x.First:], e.core[x.First:][:x.N])
	e.cache.mark(x, 0, code)
	return true
}

// Touch must be called before n words of lower memory are written, by anyone. Only
// Doubt can take its place.
func (e *Engine) Touch(first, n int) {
	e.written.add(first, n)
	if e.cache != nil && int(e.cache.room[first]) < n {
		e.hit(Extent{first, n})
	}
}

func (e *Engine) hit(x Extent) {
	c := e.cache
	if e.Yield(); c.has(x, code) {
		c.drop()
		c.mark(x, code, data)
	}
}

// Doubt says that any word may have been written.
func (e *Engine) Doubt() {
	e.doubtful = true
	e.Yield()
}

// Recompile has every instruction decoded again before it next runs.
func (e *Engine) Recompile() {
	if e.Yield(); e.cache != nil {
		e.cache.drop()
	}
}

// Watch makes Run end after each instruction that may have written to one of the
// extents, in place of those given before.
func (e *Engine) Watch(extents []Extent) {
	e.verify()
	e.watching = len(extents) > 0
	e.cache.mark(Extent{0, lowerWords}, watched, 0)
	for _, x := range extents {
		e.cache.mark(x, 0, watched)
	}
	e.Recompile()
}

// verify finds any code that has been written without a Touch.
func (e *Engine) verify() {
	if e.doubtful = false; e.cache == nil {
		e.cache = new(cache)
		e.cache.reset(e.Steps)
	}
	c := e.cache
	if !slices.ContainsFunc(c.codeRuns(), func(x Extent) bool { return differ(c.code[x.First:][:x.N], e.core[x.First:]) }) {
		return
	}
	if e.Yield(); e.Steps-c.resetAt > phaseSteps {
		c.reset(e.Steps)
		return
	}
	c.drop()
	for i, u := range c.uses {
		if u&code != 0 && c.code[i] != e.core[i] {
			c.mark(Extent{i, 1}, code, data)
		}
	}
}

func (c *cache) codeRuns() []Extent {
	if len(c.runs) > 0 {
		return c.runs
	}
	for i := int(c.room[0]); i < lowerWords; i += 1 + int(c.room[i+1]) {
		switch last := len(c.runs) - 1; {
		case c.uses[i]&code == 0:
		case last >= 0 && c.runs[last].First+c.runs[last].N == i:
			c.runs[last].N++
		default:
			c.runs = append(c.runs, Extent{i, 1})
		}
	}
	return c.runs
}

// differ reports whether b does not start with a.
func differ(a, b []pdp7.Word) bool {
	const chunk = 16
	for ; len(a) >= chunk; a, b = a[chunk:], b[chunk:] {
		if *(*[chunk]pdp7.Word)(a) != *(*[chunk]pdp7.Word)(b) {
			return true
		}
	}
	return !slices.Equal(a, b[:len(a)])
}
