package engine

import "math/bits"

const (
	digitBits = 6
	levels    = (63 + digitBits - 1) / digitBits
	// fewEntries is the largest bucket that is cheaper to order in the near heap than to split again.
	fewEntries = 8
)

// radix files each entry under the highest digit in which its time differs from base, which is at or before them
// all. Entries of equal time share a bucket and stay in the order pushed.
type radix struct {
	base     Time
	occupied [levels]uint64
	buckets  [levels << digitBits]bucket
	spare    *chunk
}

type bucket struct{ first, last *chunk }

// chunk fills a kilobyte. Buckets draw chunks from one pool, so a steady load allocates nothing.
type chunk struct {
	next    *chunk
	used    int
	entries [63]entry
}

func (r *radix) push(e entry) {
	level := uint(bits.Len64(uint64(e.at^r.base)|1)-1) / digitBits
	digit := uint(e.at>>(level*digitBits)) % (1 << digitBits)
	b := &r.buckets[level<<digitBits+digit]
	c := b.last
	if c == nil || c.used == len(c.entries) {
		c = r.extend(b)
		r.occupied[level] |= 1 << digit
	}
	c.entries[c.used] = e
	c.used++
}

func (r *radix) extend(b *bucket) *chunk {
	c := r.spare
	if c == nil {
		c = new(chunk)
	}
	r.spare, c.next, c.used = c.next, nil, 0
	if b.last == nil {
		b.first = c
	} else {
		b.last.next = c
	}
	b.last = c
	return c
}

// recycle returns c to the pool, and returns the chunk that followed it.
func (r *radix) recycle(c *chunk) *chunk {
	next := c.next
	c.next, r.spare = r.spare, c
	return next
}

func (r *radix) take(level, digit int) *chunk {
	b := &r.buckets[level<<digitBits+digit]
	first := b.first
	*b = bucket{}
	r.occupied[level] &^= 1 << digit
	return first
}

// takeEarliest removes either a few entries or one instant's, all earlier than those that stay. It splits larger
// buckets on the way, and returns nil if there is no entry.
func (r *radix) takeEarliest() *chunk {
	for level := 0; level < levels; level++ {
		if r.occupied[level] == 0 {
			continue
		}
		c := r.take(level, bits.TrailingZeros64(r.occupied[level]))
		r.base = c.entries[0].at &^ (1<<(level*digitBits) - 1)
		if level == 0 || c.used <= fewEntries {
			return c
		}
		for ; c != nil; c = r.recycle(c) {
			for _, e := range c.entries[:c.used] {
				r.push(e)
			}
		}
		level = -1
	}
	return nil
}

// keep drops the entries that are no longer pending.
func (r *radix) keep(pending func(Handle) bool) {
	for level := range levels {
		for digits := r.occupied[level]; digits != 0; digits &= digits - 1 {
			for c := r.take(level, bits.TrailingZeros64(digits)); c != nil; c = r.recycle(c) {
				for _, e := range c.entries[:c.used] {
					if pending(e.Handle) {
						r.push(e)
					}
				}
			}
		}
	}
}
