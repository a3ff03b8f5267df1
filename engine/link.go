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

// Route gives parts of a signal delays of their own, which add to the link's. Synapses are a route.
type Route interface {
	// Shortest is the least delay that the route adds.
	Shortest() Time
}

// Router is a Route for signals of type T.
type Router[T any] interface {
	Route
	// Split calls deliver with each part of a signal and that part's own delay.
	Split(signal T, deliver func(after Time, part T))
}

// Connect joins two ports of the same signal. Both must belong to nodes of one Sim that has not yet begun a trial.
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
	in       *In[T]
	delay    Time
	off      []Window
	router   Router[T]
	inFlight []T
	vacant   []int32
}

func (out *Out[T]) connect(to Input, spec Link) error {
	in, ok := to.(*In[T])
	switch {
	case !ok:
		return fmt.Errorf("cannot carry %s to a port that takes %s", out.Signal(), to.Signal())
	case out.node == nil || in.node == nil || out.node.sim != in.node.sim:
		return errors.New("its ports are not in one Sim")
	case out.node.sim.handlers != nil:
		return errors.New("the Sim has already begun")
	case spec.Delay < 0 || spec.Route != nil && spec.Route.Shortest() < 0:
		return errors.New("a delay is negative")
	}
	l := &link[T]{from: out.node, in: in, delay: spec.Delay, off: spec.Off}
	l.wire = wire{name: spec.Name, to: in.node, shortest: spec.Delay, deliver: l.arrive, clear: l.empty}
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
	switch {
	case l.from.sim.within(l.off):
	case l.router != nil:
		l.router.Split(signal, l.launch)
	default:
		l.launch(0, signal)
	}
}

func (l *link[T]) launch(after Time, signal T) {
	if l.delay+after < l.shortest {
		l.from.fail(fmt.Errorf("the route of link %s added %s, less than its stated shortest delay", l.name, after))
		return
	}
	place := int32(len(l.inFlight))
	if last := len(l.vacant) - 1; last >= 0 {
		place, l.vacant = l.vacant[last], l.vacant[:last]
		l.inFlight[place] = signal
	} else {
		l.inFlight = append(l.inFlight, signal)
	}
	l.from.push(l.from.Now()+l.delay+after, l.rank, place)
}

func (l *link[T]) arrive(place int32) {
	if !l.to.sim.within(l.to.off) {
		l.in.arrived = append(l.in.arrived, l.inFlight[place])
		l.to.requestAct()
	}
	l.vacant = append(l.vacant, place)
}

func (l *link[T]) empty() { l.inFlight, l.vacant = l.inFlight[:0], l.vacant[:0] }
