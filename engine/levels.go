package engine

import (
	"math"
	"reflect"
)

// The tags of the timers at a window's edge. The first only sets the second, which so follows whatever else the node does
// in that instant.
const (
	levelsDue = math.MinInt32 + iota
	levelsSettle
)

// level is what a link knows of a signal that holds until the next. See Link.Level.
type level[T any] struct {
	latest T
	// missed says that the receiver lacks the latest, and held that it has some signal that was sent.
	missed, held bool
	// watched is the edge of a window for which a timer is set.
	watched Time
}

func absenceOf[T any](signal T) (absent T, has bool) {
	if s, ok := any(signal).(interface{ Absent() T }); ok {
		return s.Absent(), true
	}
	return absent, false
}

func (out *Out[T]) holdLevel(l *link[T]) {
	out.hasLevels = true
	l.level = new(level[T])
	l.clear = func() {
		l.signals.clear()
		*l.level = level[T]{}
	}
	out.node.levels = append(out.node.levels, func() { l.settleLevel(out.node) })
}

func (out *Out[T]) setLevels(signal T) {
	for _, l := range out.links {
		if l.level == nil || out.node.sim.AlwaysOn {
			continue
		}
		l.level.latest = signal
		l.level.missed = l.isUnsent(out.node) || l.isUnheard()
		l.level.held = l.level.held || !l.level.missed
		l.watchWindows(out.node)
	}
}

// isUnsent and isUnheard say where a signal that was sent now would be lost.
func (l *link[T]) isUnsent(from *Node) bool {
	return from.sim.within(from.off, from.sim.now) || from.sim.within(l.off, from.sim.now)
}

func (l *link[T]) isUnheard() bool { return l.to.sim.within(l.to.off, l.to.sim.now+l.delay) }

// watchWindows sets a timer for the next moment at which a signal's fate would change.
func (l *link[T]) watchWindows(from *Node) {
	next := Forever
	watch := func(windows []Window, ahead Time) {
		for _, w := range windows {
			for _, edge := range [...]Time{w.From, w.Until} {
				if edge != Forever && edge-ahead > from.sim.now {
					next = min(next, edge-ahead)
				}
			}
		}
	}
	watch(from.off, 0)
	watch(l.off, 0)
	watch(l.to.off, l.delay)
	if next != Forever && next != l.level.watched {
		l.level.watched = next
		from.Schedule(next, levelsDue)
	}
}

func (n *Node) wakeLevels(tag int32) {
	if tag == levelsDue {
		n.Schedule(n.sim.now, levelsSettle)
		return
	}
	for _, settle := range n.levels {
		settle()
	}
}

func (l *link[T]) settleLevel(from *Node) {
	level := l.level
	if !level.missed && !level.held {
		return
	}
	absent, canBeAbsent := absenceOf(level.latest)
	switch unsent := l.isUnsent(from); {
	case l.isUnheard():
	case unsent && level.held && canBeAbsent:
		l.resend(from, absent)
		level.missed, level.held = true, false
	case !unsent && level.missed:
		if saysNothingNew := !level.held && canBeAbsent && reflect.DeepEqual(level.latest, absent); !saysNothingNew {
			l.resend(from, level.latest)
			level.held = true
		}
		level.missed = false
	}
	l.watchWindows(from)
}

func (l *link[T]) resend(from *Node, signal T) {
	if l.depart(from) {
		*l.signals.extend() = signal
	}
}
