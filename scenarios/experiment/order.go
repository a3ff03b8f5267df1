package experiment

import (
	"cmp"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

// mostOrdered bounds the trials of a phase whose order is drawn, since the order is held in memory.
const mostOrdered = 20_000_000

// drawOrder shuffles the phase's trials, if that is asked for. With Recur a label follows itself with that probability,
// as long as it has trials left. Each stimulus and repeat still comes once, so pairs are those of any other order.
func (p *phasePlan) drawOrder(seed engine.Seed) error {
	shuffles := *cmp.Or(p.Shuffle, new(p.Staircases() != nil))
	if p.Recur == nil && !shuffles {
		return nil
	}
	if p.Show == nil || p.trials() > mostOrdered {
		return p.refuseOrder()
	}
	random, numbers := seed.For(p.Name).For("order").Rand(), map[string]int{}
	if p.Recur == nil {
		for _, slot := range random.Perm(p.trials()) {
			p.order = append(p.order, int32(slot))
		}
		return nil
	}
	var left [][]int32 // By label.
	for _, slot := range random.Perm(p.trials()) {
		label := p.shown[slot%len(p.shown)].Label
		if _, seen := numbers[label]; !seen {
			numbers[label] = len(left)
			left = append(left, nil)
		}
		left[numbers[label]] = append(left[numbers[label]], int32(slot))
	}
	for label, total := 0, p.trials(); total > 0; total-- {
		own := len(left[label])
		if len(p.order) > 0 && own < total && (own == 0 || random.Float64() >= *p.Recur) {
			label = otherLabel(left, label, random.IntN(total-own))
		}
		p.order = append(p.order, left[label][0])
		left[label] = left[label][1:]
	}
	return nil
}

// refuseOrder blames the key that asked for an order.
func (p *phasePlan) refuseOrder() error {
	key, remove := "vary", "write shuffle: false, since a staircase shuffles"
	if p.Recur != nil {
		key, remove = "recur", "remove this"
	} else if p.Shuffle != nil {
		key, remove = "shuffle", "remove this"
	}
	if p.Show == nil {
		return param.Errorf(key, "only a phase that shows a set can be reordered; add show, or %s", remove)
	}
	return param.Errorf(key, "its %d trials are more than the %d that can be reordered; lower repeats, or %s", p.trials(), mostOrdered, remove)
}

// otherLabel is the label of the nth trial left to the other labels. Drawing so, the labels run out together.
func otherLabel(left [][]int32, current, n int) (label int) {
	for ; ; label++ {
		if label != current {
			n -= len(left[label])
			if n < 0 {
				return label
			}
		}
	}
}

// slot is where the phase's ith trial stands in the plain order: every stimulus, then every stimulus again.
func (p *phasePlan) slot(i int) int {
	if p.order == nil {
		return i
	}
	return int(p.order[i])
}
