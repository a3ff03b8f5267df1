package engine_test

import (
	"container/heap"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ventral-sim/ventral/engine"
)

type modelEvent struct {
	at     engine.Time
	rank   uint32
	id     int
	handle engine.Handle
}

// sortedModel is the queue's specification: a slice in which a new event goes after its equals.
type sortedModel []modelEvent

func (m *sortedModel) insert(e modelEvent) {
	i := slices.IndexFunc(*m, func(o modelEvent) bool { return o.at > e.at || o.at == e.at && o.rank > e.rank })
	if i < 0 {
		i = len(*m)
	}
	*m = slices.Insert(*m, i, e)
}

func TestQueueEqualsASortedSlice(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var (
			queue engine.Queue
			model sortedModel
			spent = []engine.Handle{{}}
			now   engine.Time
			ids   int
		)
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		someTime := func(bits int) engine.Time { return now + engine.Time(random.Int64N(1<<bits)) }
		scale, count := rapid.IntRange(0, 52), rapid.IntRange(1, 200)
		takeOne := func() modelEvent {
			i := random.IntN(len(model))
			e := model[i]
			model = slices.Delete(model, i, i+1)
			spent = append(spent, e.handle)
			return e
		}
		t.Repeat(map[string]func(*rapid.T){
			"push": func(t *rapid.T) {
				bits := scale.Draw(t, "bits")
				for range count.Draw(t, "count") {
					ids++
					e := modelEvent{at: someTime(bits), rank: random.Uint32N(3), id: ids}
					e.handle = queue.Push(e.at, e.rank, e.id)
					model.insert(e)
				}
			},
			"pop": func(t *rapid.T) {
				for range min(count.Draw(t, "count"), len(model)) {
					at, id, ok := queue.Pop()
					if want := model[0]; !ok || at != want.at || id != want.id {
						t.Fatalf("popped %d at %d, want %+v", id, at, want)
					}
					now = at
					spent = append(spent, model[0].handle)
					model = model[1:]
				}
			},
			"cancel": func(t *rapid.T) {
				for range min(count.Draw(t, "count"), len(model)) {
					if !queue.Cancel(takeOne().handle) {
						t.Fatal("a pending event could not be cancelled")
					}
				}
			},
			"move": func(t *rapid.T) {
				bits := scale.Draw(t, "bits")
				// Enough moves to trigger the sweep of stale entries.
				for i := 10 * count.Draw(t, "count"); i > 0 && len(model) > 0; i-- {
					e := takeOne()
					e.at = someTime(bits)
					e.handle = queue.Move(e.handle, e.at)
					model.insert(e)
				}
			},
			"use a spent handle": func(t *rapid.T) {
				h := spent[random.IntN(len(spent))]
				if queue.Cancel(h) || queue.Move(h, now) != (engine.Handle{}) {
					t.Fatal("a spent handle reached an event")
				}
			},
			"clear": func(*rapid.T) {
				for len(model) > 0 {
					takeOne()
				}
				queue.Clear()
				now = 0
			},
			"": func(t *rapid.T) {
				at, ok := queue.Peek()
				if queue.Len() != len(model) || ok != (len(model) > 0) || ok && at != model[0].at {
					t.Fatalf("Len %d and Peek %d, %t do not fit %d events", queue.Len(), at, ok, len(model))
				}
			},
		})
	})
}

// holdSteps are the increments of the hold model: pop the first event, push it again an exponential time later.
func holdSteps() func() engine.Time {
	random, steps, i := rand.New(rand.NewPCG(1, 2)), make([]engine.Time, 1<<20+7), 0
	for i := range steps {
		steps[i] = engine.Time(random.ExpFloat64() * float64(engine.Millisecond))
	}
	return func() engine.Time {
		i++
		if i == len(steps) {
			i = 0
		}
		return steps[i]
	}
}

func queueHold(pending int) func() {
	var queue engine.Queue
	step := holdSteps()
	for i := range pending {
		queue.Push(step(), 0, i)
	}
	return func() {
		at, value, _ := queue.Pop()
		queue.Push(at+step(), 0, value)
	}
}

func TestQueueAllocatesNothingUnderASteadyLoad(t *testing.T) {
	hold := queueHold(10_000)
	many := func() {
		for range 100_000 {
			hold()
		}
	}
	many()
	// The pool may still gain the odd chunk, but not one for each thousand events.
	if allocations := testing.AllocsPerRun(3, many); allocations > 10 {
		t.Errorf("%v allocations in 100,000 events", allocations)
	}
}

// peerHeap is the queue that container/heap's documentation shows: items that know their index, so that they too
// can be cancelled and moved.
type peerHeap []*peerItem

type peerItem struct {
	at                     engine.Time
	sequence, index, value int
}

func (h peerHeap) Len() int { return len(h) }

func (h peerHeap) Less(i, j int) bool {
	return h[i].at < h[j].at || h[i].at == h[j].at && h[i].sequence < h[j].sequence
}

func (h peerHeap) Swap(i, j int) {
	h[i], h[j] = h[j], h[i]
	h[i].index, h[j].index = i, j
}

func (h *peerHeap) Push(x any) {
	item := x.(*peerItem)
	item.index = len(*h)
	*h = append(*h, item)
}

func (h *peerHeap) Pop() any {
	item := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return item
}

func peerHold(pending int) func() {
	var peer peerHeap
	step, sequence := holdSteps(), pending
	for i := range pending {
		heap.Push(&peer, &peerItem{at: step(), sequence: i, value: i})
	}
	return func() {
		item := heap.Pop(&peer).(*peerItem)
		sequence++
		item.at += step()
		item.sequence = sequence
		heap.Push(&peer, item)
	}
}

func BenchmarkHold(b *testing.B) {
	const pending = 1_000_000
	for _, c := range []struct {
		name  string
		start func(int) func()
	}{{"queue", queueHold}, {"heap", peerHold}} {
		b.Run(c.name, func(b *testing.B) {
			hold := c.start(pending)
			for range pending {
				hold()
			}
			b.ReportAllocs()
			for b.Loop() {
				hold()
			}
		})
	}
}
