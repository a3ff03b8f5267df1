package engine

import (
	"iter"
	"reflect"
	"slices"
)

// Port is an In or an Out of any signal.
type Port interface {
	// Signal is the type that the port carries.
	Signal() reflect.Type
	attach(*Node)
	owner() *Node
	newConverted(from *Node, reuse bool) converter
}

// Input is an In of any signal.
type Input interface {
	Port
	addLink() (number int)
	putBoxed(signal any)
	cameBy(link int)
}

// Output is an Out of any signal.
type Output interface {
	Port
	connect(Input, Link) error
	observeBoxed(func(Time, any))
	convertBoxed(func(any))
	notice(func())
	usedFlag() *bool
}

// In is a port that receives signals of type T.
type In[T any] struct {
	node    *Node
	arrived []T
	// act is the number of the node's Act for which they arrived. Those for an earlier one no longer count.
	act uint64
	// links counts those that end here, and byLink has the number of each arrival's. It may lack some at its end, which are 0.
	links  int
	byLink []int
}

// Arrived lists, during Act, what reached the port in this instant: by the names of the links, then as sent.
// Receivers share a signal and must not change it.
func (in *In[T]) Arrived() []T {
	if in.node == nil || in.act != in.node.acts {
		return nil
	}
	return in.arrived
}

// ByLink is Arrived with the number of each signal's link, among those that end at the port. An area needs that to keep the
// latest signal of each.
func (in *In[T]) ByLink() iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		for i, signal := range in.Arrived() {
			link := 0
			if i < len(in.byLink) {
				link = in.byLink[i]
			}
			if !yield(link, signal) {
				return
			}
		}
	}
}

func (in *In[T]) addLink() int {
	in.links++
	return in.links - 1
}

// cameBy follows the latest arrival.
func (in *In[T]) cameBy(link int) {
	for len(in.byLink) < len(in.arrived)-1 {
		in.byLink = append(in.byLink, 0)
	}
	in.byLink = append(in.byLink, link)
}

// Signal is T.
func (*In[T]) Signal() reflect.Type { return reflect.TypeFor[T]() }

func (in *In[T]) attach(n *Node) { in.node = n }

func (in *In[T]) owner() *Node { return in.node }

// extend returns the place for a signal that arrives.
func (in *In[T]) extend() *T {
	count := len(in.arrived)
	if in.act != in.node.acts {
		in.act, count = in.node.acts, 0
		in.byLink = in.byLink[:0]
	}
	in.node.hasInput = true
	if count == cap(in.arrived) {
		in.arrived = slices.Grow(in.arrived[:count], 1)
	}
	in.arrived = in.arrived[:count+1]
	return &in.arrived[count]
}

func (in *In[T]) putBoxed(signal any) { *in.extend() = signal.(T) }

// Out is a port that sends signals of type T.
type Out[T any] struct {
	node       *Node
	links      []*link[T]
	copying    int // How many of the links end in a router that copies.
	observers  []func(Time, T)
	converters []func(T)
	sent       func()
	used       bool
	hasLevels  bool // Whether some link has a level.
}

// Send puts a signal on every link that leaves the port. Memory that the signal refers to must stay unchanged
// until the trial ends.
func (out *Out[T]) Send(signal T) {
	node := out.node
	sim := node.sim
	if out.hasLevels {
		out.setLevels(signal)
	}
	for _, convert := range out.converters {
		convert(signal)
	}
	if len(node.off) > 0 && sim.within(node.off, sim.now) {
		return
	}
	out.used = true
	if out.sent != nil {
		out.sent()
	}
	for _, observe := range out.observers {
		observe(sim.now, signal)
	}
	for _, l := range out.links {
		if !sim.within(l.off, sim.now) && l.depart(node) {
			*l.signals.extend() = signal
		}
	}
}

// Heard reports whether anything is attached, so that a sender can skip work that nobody would see.
func (out *Out[T]) Heard() bool {
	out.used = true
	return len(out.links)+len(out.observers)+len(out.converters) > 0 || out.sent != nil
}

// Lends reports whether all listeners copy what they keep. A signal's memory may then be reused in a later instant.
func (out *Out[T]) Lends() bool {
	return len(out.observers) == 0 && !out.hasLevels && out.copying == len(out.links)
}

// Signal is T.
func (*Out[T]) Signal() reflect.Type { return reflect.TypeFor[T]() }

func (out *Out[T]) attach(n *Node) {
	out.node = n
	n.outputs = append(n.outputs, out)
}

func (out *Out[T]) observeBoxed(see func(Time, any)) {
	out.observers = append(out.observers, func(now Time, signal T) { see(now, signal) })
}

func (out *Out[T]) convertBoxed(convert func(any)) {
	out.converters = append(out.converters, func(signal T) { convert(signal) })
}

func (out *Out[T]) owner() *Node { return out.node }

func (out *Out[T]) notice(sent func()) { out.sent = sent }

func (out *Out[T]) usedFlag() *bool { return &out.used }

// Used reports whether a port has ever sent, or been asked whether it is heard. If not, a link from it would have
// carried nothing. Unlike observing the port, this costs its sender no work.
func Used(port Output) bool { return *port.usedFlag() }

// Observe calls see with each signal as it is sent. S is the port's signal, or an interface that it implements;
// otherwise Observe does nothing and returns false.
func Observe[S any](port Output, see func(Time, S)) bool {
	if out, ok := port.(*Out[S]); ok {
		out.observers = append(out.observers, see)
		return true
	}
	if !port.Signal().AssignableTo(reflect.TypeFor[S]()) {
		return false
	}
	port.observeBoxed(func(now Time, signal any) { see(now, signal.(S)) })
	return true
}
