package statistics

// Groups numbers the groups of trials by their keys, in the order in which those first come. That fixes the order of sums.
type Groups[K comparable] struct {
	Keys    []K
	numbers map[K]int
}

// Find is false for a key that has not come.
func (g *Groups[K]) Find(key K) (number int, found bool) {
	number, found = g.numbers[key]
	return number, found
}

// Number gives a new key the next number.
func (g *Groups[K]) Number(key K) (number int, isNew bool) {
	if number, found := g.Find(key); found {
		return number, false
	}
	if g.numbers == nil {
		g.numbers = map[K]int{}
	}
	g.numbers[key] = len(g.Keys)
	g.Keys = append(g.Keys, key)
	return len(g.Keys) - 1, true
}
