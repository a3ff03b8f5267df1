package v1

import (
	"cmp"
	"math"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
)

const (
	// Sheets are at rest once no potential moves by more than restingDrift in the longer time constant, and have
	// diverged once one moves by divergingDrift.
	restingDrift, divergingDrift = 1e-5, 1e7
	// mostRates bounds the values that one trial sends, which all stay in memory until it ends.
	mostRates = 1 << 27
)

// The tags of timers.
const (
	stepDue = iota
	readoutDue
)

// multipleAfter is the first multiple of a period after a time.
func multipleAfter(after, period engine.Time) engine.Time { return (after/period + 1) * period }

// advance integrates up to a time. Steps end at the multiples of Step, and one that an input falls in is cut in two.
func (s *sheets) advance(to engine.Time) error {
	x, y := s.probed()
	for s.reached < to {
		span, largest := engine.Window{From: s.reached, Until: to}, 0.0
		if s.moving {
			span.Until = min(to, s.stepEnd)
		}
		for i := range s.phases {
			if s.moving {
				largest = max(largest, s.domains[i].Step(span.Until-span.From))
			}
			s.phases[i].add(span, s.domains[i].Rate(x, y))
		}
		length := span.Until - span.From
		speed := largest / float64(max(length, s.Step))
		drift := speed * float64(max(s.TauE, s.TauI))
		if !(drift < divergingDrift) {
			return param.Errorf("", "the sheet diverged at %s; lower excitation, raise inhibition, or shorten step", span.Until)
		}
		s.reached = span.Until
		if length >= s.Step && drift < restingDrift {
			s.moving = false
		}
		if s.reached == s.stepEnd {
			s.planStep(length >= s.Step, speed)
		}
	}
	return nil
}

// planStep lengthens the next step if the last was whole, and so gave a true speed. A step's error is mostly that of
// cells crossing their threshold inside it, which grows as its square times their speed. No step passes a report.
func (s *sheets) planStep(whole bool, speed float64) {
	s.stepEnd += s.Step
	if whole && s.Tolerance > 0 {
		allowed := engine.Time(min(math.Sqrt(s.Tolerance*float64(s.TauE)/speed), float64(s.longestStep())))
		report := multipleAfter(s.reached, cmp.Or(s.Report, s.Step))
		s.stepEnd = max(s.stepEnd, min(s.reached+allowed, report)/s.Step*s.Step)
	}
}

func (s *sheets) longestStep() engine.Time { return min(s.TauE, s.TauI) / 4 }

func (s *sheets) step(t *areas.Trial) error {
	if err := s.advance(t.Now()); err != nil {
		return err
	}
	return s.carryOn(t)
}

// carryOn sends the rates if they are due, and schedules the next step. Sheets that nothing watches take the same
// steps later, when they are read.
func (s *sheets) carryOn(t *areas.Trial) error {
	if s.Rate.Heard() && (t.Now() >= s.reportAt || !s.moving) {
		s.ratesSent += s.shape.Size()
		if s.ratesSent > mostRates {
			return param.Errorf("report", "one trial sends over %d rates; raise this, or shorten the trial", mostRates)
		}
		s.reportAt = multipleAfter(t.Now(), cmp.Or(s.Report, s.Step))
		s.Rate.Send(s.currentRates())
	}
	if s.moving && (s.measured || s.Rate.Heard()) {
		s.timer = t.Schedule(s.stepEnd, stepDue)
	}
	return nil
}

func (s *sheets) currentRates() areas.Values {
	rates := s.rates.Take(s.shape.Size())
	for i, d := range s.domains {
		d.Rates(rates[i*len(s.drive):])
	}
	return areas.Values{Shape: s.shape, Values: rates}
}

// finishPhases returns the probed cell's mean output in each domain, or nil for a phase that the trial cut short.
// A sheet at rest would stay so, which completes both.
func (s *sheets) finishPhases(t *areas.Trial) (early, late []float64, err error) {
	if !s.lit || !s.measured {
		return nil, nil, nil
	}
	err = s.advance(t.Now())
	if err == nil && !s.moving {
		err = s.advance(max(t.Now(), s.phases[0].early.Until, s.phases[0].late.Until))
	}
	for _, p := range s.phases {
		if p.early.Until <= s.reached {
			early = append(early, p.early.mean)
		}
		if p.late.Until <= s.reached {
			late = append(late, p.late.mean)
		}
	}
	return early, late, err
}
