package engine

import "math/bits"

const (
	digitBits = 6
	levels    = (63 + digitBits - 1) / digitBits
	// fewEntries is the largest bucket that is cheaper to sort than to split again.
	fewEntries = 12
	// cachedSlots is how many slots are sure to be in the cache.
	cachedSlots = 1 << 15
	// fewChunks is the largest bucket whose slots will stay in the cache until its entries are popped.
	fewChunks = 32
)

// radix files each entry under the highest digit in which its time differs from base, which is at or before them
// all. Entries of equal time share a bucket and stay in the order pushed.
type radix struct {
	base     Time
	occupied [levels]uint64
	buckets  *[levels << digitBits]bucket // Nil until they are needed.
	spare    *chunk
}

type bucket struct {
	first, last *chunk
	chunks      int
}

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
	r.spare = c.next
	c.next = nil
	c.used = 0
	if b.last == nil {
		b.first = c
	} else {
		b.last.next = c
	}
	b.last = c
	b.chunks++
	return c
}

// recycle returns c to the pool, and returns the chunk that followed it.
func (r *radix) recycle(c *chunk) *chunk {
	next := c.next
	c.next, r.spare = r.spare, c
	return next
}

func (r *radix) take(level, digit int) bucket {
	b := r.buckets[level<<digitBits+digit]
	r.buckets[level<<digitBits+digit] = bucket{}
	r.occupied[level] &^= 1 << digit
	return b
}

// takeEarliest removes the earliest bucket, which has no chunks if the radix is empty. It also reports whether the
// bucket is ready to be ordered: small, or of one instant. Pushing its entries again splits it.
func (r *radix) takeEarliest() (b bucket, ready bool) {
	for level, digits := range &r.occupied {
		if digits != 0 {
			b = r.take(level, bits.TrailingZeros64(digits))
			r.base = b.first.entries[0].at &^ (1<<(level*digitBits) - 1)
			return b, level == 0 || b.first.used <= fewEntries
		}
	}
	return b, false
}

// keep drops the entries that are no longer pending.
func (r *radix) keep(pending func(Handle) bool) {
	for level := range levels {
		for digits := r.occupied[level]; digits != 0; digits &= digits - 1 {
			for c := r.take(level, bits.TrailingZeros64(digits)).first; c != nil; c = r.recycle(c) {
				for _, e := range c.entries[:c.used] {
					if pending(e.Handle) {
						r.push(e)
					}
				}
			}
		}
	}
}
