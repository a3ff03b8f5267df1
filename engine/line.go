package engine

// line is a queue whose first item in is its first out. It is a ring whose length is a power of two.
type line[T any] struct {
	ring       []T
	first, end uint32 // They only grow, and wrap around.
}

func (l *line[T]) len() int { return int(l.end - l.first) }

func (l *line[T]) at(place uint32) *T { return &l.ring[place&uint32(len(l.ring)-1)] }

func (l *line[T]) front() *T { return l.at(l.first) }

// extend returns a new last item, for the caller to fill.
func (l *line[T]) extend() *T {
	if int(l.end-l.first) == len(l.ring) {
		l.grow()
	}
	l.end++
	return &l.ring[(l.end-1)&uint32(len(l.ring)-1)]
}

func (l *line[T]) grow() {
	items := l.items()
	l.ring = make([]T, max(2, 2*len(items)))
	l.first = 0
	l.end = uint32(copy(l.ring, items))
}

// take removes the first item, which stays valid until the next extend.
func (l *line[T]) take() *T {
	l.first++
	return l.at(l.first - 1)
}

func (l *line[T]) items() (items []T) {
	for place := l.first; place != l.end; place++ {
		items = append(items, *l.at(place))
	}
	return items
}

func (l *line[T]) clear() { l.first, l.end = 0, 0 }
