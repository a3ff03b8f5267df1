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
	// Level says that each signal holds until the next, as a picture on a screen does. A window in which the link or either
	// end is off then interrupts it, and no more: when the window ends, the receiver gets what it missed. If the signal has
	// a method Absent that returns its own type, the receiver gets that when the link or the sender goes off.
	Level bool
	// Route, if not nil, is a Router of the link's signal.
	Route Route
}

// Route is a receiver's own way of delivering a link's signals, with delays that add to the link's. Synapses are a
// route. It learns of a signal in the instant of sending, which lets the receiver work ahead by its shortest delay.
type Route interface {
	// Shortest is the least delay that the route adds.
	Shortest() Time
}

// Router is a Route for signals of type T. The link's In then receives nothing. A Router[any] takes every
// signal, and must copy what it keeps. So must a router that has the method Copies().
type Router[T any] interface {
	Route
	// Carry takes a signal that reaches the link's end at a time. Nothing may show of it before that time plus Shortest.
	Carry(signal T, arrives Time) error
}

// routerFor is nil if the route cannot carry a T.
func routerFor[T any](route Route) Router[T] {
	if router, ok := route.(Router[T]); ok {
		return router
	}
	if router, ok := route.(Router[any]); ok {
		return boxingRouter[T]{router}
	}
	return nil
}

type boxingRouter[T any] struct{ Router[any] }

func (r boxingRouter[T]) Carry(signal T, arrives Time) error { return r.Router.Carry(signal, arrives) }

// RouteError is what a Router returned.
type RouteError struct {
	Link string
	Err  error
}

func (e *RouteError) Error() string { return "link " + e.Link + ": " + e.Err.Error() }
func (e *RouteError) Unwrap() error { return e.Err }

// Connect joins an output to an input of its signal, or of an interface that its signal implements.
// Both must belong to nodes of one Sim that has not yet begun a trial.
func Connect(from Output, to Input, l Link) error {
	if err := from.connect(to, l); err != nil {
		return fmt.Errorf("link %s: %w", l.Name, err)
	}
	return nil
}

// SetDelay changes, between trials, the delay of the links of a name. Neither the old nor the new may be 0, since the
// order within an instant follows from those, and a link with a route keeps its delay.
func (s *Sim) SetDelay(link string, delay Time) error {
	for _, n := range s.nodes {
		for _, w := range n.links {
			if w.name != link {
				continue
			}
			if delay <= 0 || w.delay == 0 || w.routed {
				return fmt.Errorf("link %s: its delay cannot change from %s to %s", link, w.delay, delay)
			}
			s.hasLanes = s.hasLanes && w.delay == delay
			w.delay, w.shortest = delay, delay
		}
	}
	return nil
}

type link[T any] struct {
	signals line[T]
	// in is the link's end if that takes just a T, and boxed is that end whatever it takes.
	in *In[T]
	wire
	off    []Window
	router Router[T]
	boxed  Input
	// number is the link's among those that end at its input.
	number int
	// level is nil unless a window may interrupt one.
	level *level[T]
}

func (out *Out[T]) connect(to Input, spec Link) error {
	receiver := to.owner()
	switch {
	case !out.Signal().AssignableTo(to.Signal()):
		return fmt.Errorf("cannot carry %s to a port that takes %s", out.Signal(), to.Signal())
	case out.node == nil || receiver == nil || out.node.sim != receiver.sim:
		return errors.New("its ports are not in one Sim")
	case out.node.sim.byRank != nil:
		return errors.New("the Sim has already begun")
	case spec.Delay < 0 || spec.Route != nil && spec.Route.Shortest() < 0:
		return errors.New("a delay is negative")
	}
	l := &link[T]{off: spec.Off, boxed: to, number: to.addLink()}
	l.in, _ = to.(*In[T])
	l.wire = wire{name: spec.Name, to: receiver, delay: spec.Delay, shortest: spec.Delay, routed: spec.Route != nil, clear: l.signals.clear, keep: l.keepInFlight}
	l.deliver = l.arrive
	if l.in != nil && spec.Route == nil && len(receiver.off) == 0 && l.number == 0 {
		l.deliver = func() { *l.in.extend() = *l.signals.take() }
	}
	if spec.Route != nil {
		l.router = routerFor[T](spec.Route)
		if l.router == nil {
			return fmt.Errorf("its route cannot carry %s", out.Signal())
		}
		_, takesAny := l.router.(boxingRouter[T])
		if _, copies := spec.Route.(interface{ Copies() }); copies || takesAny {
			out.copying++
		}
		l.shortest += l.router.Shortest()
	}
	if spec.Level && len(out.node.off)+len(spec.Off)+len(receiver.off) > 0 {
		out.holdLevel(l)
	}
	out.links = append(out.links, l)
	out.node.links = append(out.node.links, &l.wire)
	return nil
}

// depart notes a signal that sets out, and reports whether it may.
func (w *wire) depart(from *Node) bool {
	sim := from.sim
	at := sim.now
	if w.lane != nil {
		at += w.lane.delay
	}
	if !from.admits(at) {
		return false
	}
	if sim.Trace != nil {
		sim.Trace.sent(w, at)
	}
	sim.traffic.add(w, at)
	return true
}

func (l *link[T]) arrive() {
	sim, signal := l.to.sim, *l.signals.take()
	switch arrives := sim.now + l.delay; {
	case l.router != nil && !sim.within(l.to.off, arrives):
		if err := l.router.Carry(signal, arrives); err != nil {
			l.to.fail(&RouteError{l.name, err})
		}
	case l.router != nil || sim.within(l.to.off, sim.now):
	case l.in != nil:
		*l.in.extend() = signal
		l.in.cameBy(l.number)
	default:
		l.boxed.putBoxed(signal)
		l.boxed.cameBy(l.number)
	}
}
