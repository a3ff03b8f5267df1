package engine

import (
	"errors"
	"fmt"
)

// Link describes a connection from an Out to an In.
type Link struct {
	// Name orders the signals that reach one port in one instant.
	Name  string
	Delay Time
	// Off lists windows in which what is sent is lost.
	Off []Window
	// Route, if not nil, is a Router of the link's signal.
	Route Route
}

// Route is a receiver's own way of delivering a link's signals, with delays that add to the link's. Synapses are a
// route. It learns of a signal in the instant of sending, which lets the receiver work ahead by its shortest delay.
type Route interface {
	// Shortest is the least delay that the route adds.
	Shortest() Time
}

// Router is a Route for signals of type T. The link's In then receives nothing.
type Router[T any] interface {
	Route
	// Carry takes a signal that reaches the link's end at a time. Nothing may show of it before that time plus Shortest.
	Carry(signal T, arrives Time) error
}

// Connect joins an output to an input of its signal, or of an interface that its signal implements.
// Both must belong to nodes of one Sim that has not yet begun a trial.
func Connect(from Output, to Input, l Link) error {
	if err := from.connect(to, l); err != nil {
		return fmt.Errorf("link %s: %w", l.Name, err)
	}
	return nil
}

// wire is the part of a link that does not depend on its signal.
type wire struct {
	name     string
	to       *Node
	shortest Time
	rank     uint32
	deliver  func(place int32)
	clear    func()
}

type link[T any] struct {
	wire
	from     *Node
	put      func(T)
	delay    Time
	off      []Window
	router   Router[T]
	inFlight []T
	vacant   []int32
}

func (out *Out[T]) connect(to Input, spec Link) error {
	receiver := to.owner()
	switch {
	case !out.Signal().AssignableTo(to.Signal()):
		return fmt.Errorf("cannot carry %s to a port that takes %s", out.Signal(), to.Signal())
	case out.node == nil || receiver == nil || out.node.sim != receiver.sim:
		return errors.New("its ports are not in one Sim")
	case out.node.sim.handlers != nil:
		return errors.New("the Sim has already begun")
	case spec.Delay < 0 || spec.Route != nil && spec.Route.Shortest() < 0:
		return errors.New("a delay is negative")
	}
	l := &link[T]{from: out.node, put: func(signal T) { to.putBoxed(signal) }, delay: spec.Delay, off: spec.Off}
	in, ok := to.(*In[T])
	if ok {
		l.put = in.put
	}
	l.wire = wire{name: spec.Name, to: receiver, shortest: spec.Delay, deliver: l.arrive, clear: l.empty}
	if spec.Route != nil {
		if l.router, ok = spec.Route.(Router[T]); !ok {
			return fmt.Errorf("its route cannot carry %s", out.Signal())
		}
		l.shortest += l.router.Shortest()
	}
	out.links, out.node.links = append(out.links, l), append(out.node.links, &l.wire)
	return nil
}

func (l *link[T]) send(signal T) {
	if l.from.sim.within(l.off, l.from.Now()) {
		return
	}
	place := int32(len(l.inFlight))
	if last := len(l.vacant) - 1; last >= 0 {
		place, l.vacant = l.vacant[last], l.vacant[:last]
		l.inFlight[place] = signal
	} else {
		l.inFlight = append(l.inFlight, signal)
	}
	at := l.from.Now()
	if l.router == nil {
		at += l.delay
	}
	l.from.push(at, l.rank, place)
}

func (l *link[T]) arrive(place int32) {
	sim := l.to.sim
	if l.router != nil {
		if arrives := sim.now + l.delay; !sim.within(l.to.off, arrives) {
			l.to.fail(l.router.Carry(l.inFlight[place], arrives))
		}
	} else if !sim.within(l.to.off, sim.now) {
		l.put(l.inFlight[place])
		l.to.requestAct()
	}
	l.vacant = append(l.vacant, place)
}

func (l *link[T]) empty() { l.inFlight, l.vacant = l.inFlight[:0], l.vacant[:0] }
