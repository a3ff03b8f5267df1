package engine

// Queue lets the tests and benchmarks drive the queue alone.
type Queue struct{ eventQueue }

func (q *Queue) Push(at Time, rank uint32, tag int) Handle {
	return q.eventQueue.Push(at, event{rank, int32(tag)})
}

func (q *Queue) Peek() (Time, bool) { return q.front().at, q.Len() > 0 }

func (q *Queue) Pop() (at Time, tag int, ok bool) {
	if q.Len() == 0 {
		return 0, 0, false
	}
	first := q.front()
	at = first.at
	return at, int(q.take(first).tag), true
}
