package memory

import (
	"gonum.org/v1/gonum/floats"

	"github.com/ventral-sim/ventral/areas"
)

// succession counts how often each recognised label was followed by each other.
type succession map[string]map[string]int

func likeliest(b areas.Beliefs) string { return b.Labels[floats.MaxIdx(b.Probabilities)] }

func (s *succession) count(before, after string) {
	if *s == nil {
		*s = succession{}
	}
	if (*s)[before] == nil {
		(*s)[before] = map[string]int{}
	}
	(*s)[before][after]++
}

// repetition is ρ, the share of all successions in which a label followed itself. It starts at chance.
func (s succession) repetition(labels int) float64 {
	repeats, all := 1, labels
	for before, row := range s {
		repeats += row[before]
		for _, count := range row {
			all += count
		}
	}
	return float64(repeats) / float64(all)
}

// expect is Σᵢ posterior(i)·P(j | i), where P(j | i) = (cᵢⱼ + k·n·bᵢⱼ)/(cᵢ + k·n) for the pseudocount k. The base
// rate b is ρ for j = i, and even over the rest, so what is learned of repetition holds for every label.
func (s succession) expect(posterior areas.Beliefs, pseudocount float64) areas.Beliefs {
	n := len(posterior.Labels)
	numbers := make(map[string]int, n)
	for i, label := range posterior.Labels {
		numbers[label] = i
	}
	prior, same, everywhere := make([]float64, n), s.repetition(n), 0.0
	other := (1 - same) / float64(max(n-1, 1))
	for i, label := range posterior.Labels {
		seen := 0
		for _, count := range s[label] {
			seen += count
		}
		base := posterior.Probabilities[i]
		if seen > 0 {
			each := base / (float64(seen) + float64(pseudocount*float64(n)))
			for after, count := range s[label] {
				if j, known := numbers[after]; known {
					prior[j] += float64(each * float64(count))
				}
			}
			base = each * pseudocount * float64(n)
		}
		prior[i], everywhere = prior[i]+float64(base*(same-other)), everywhere+float64(base*other)
	}
	for j := range prior {
		prior[j] = max(0, prior[j]+everywhere)
	}
	return areas.Beliefs{Labels: posterior.Labels, Probabilities: prior}
}

func (s succession) valid() bool {
	for _, row := range s {
		for _, count := range row {
			if count < 1 || count > 1<<30 {
				return false
			}
		}
		if row == nil {
			return false
		}
	}
	return true
}
