// Package memory registers the kind memory: the hippocampus and amygdala of Sorooshyari et al. (2020).
package memory

import (
	"errors"
	"math"
	"slices"

	"github.com/ventral-sim/ventral/areas/ctor"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/internal/coding"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons/trellis"
)

var _ interface {
	areas.Declarer
	areas.Preparer
	areas.Finisher
	areas.Consolidator
} = (*memory)(nil)

func init() {
	areas.Register[memory]("memory", "Keeps what was recognised. It sends what it expects as each trial begins. "+
		"Its dictionary and channel change in phases that learn; the rest, in every trial.")
}

type memory struct {
	Distinct    *int        `key:"distinct" min:"1" doc:"Compression: objects that agree in this many top features share an entry. By default, in all."`
	Retain      *int        `key:"retain" min:"0" doc:"How many top features are kept; other bits are kept as 0. With 0, a trial leaves nothing. By default, all."`
	Counts      string      `key:"counts" default:"last" oneof:"last dictionary" doc:"Where transitions are counted: in the last percept, or along the compressed dictionary."`
	Pseudocount float64     `key:"pseudocount" default:"1" min:"0" max:"1e9" doc:"What is added to each count."`
	Persistence float64     `key:"persistence" default:"0.8" min:"0" max:"1" doc:"The weight of the last posterior in the labels' prior; the rest is spread evenly."`
	Succession  string      `key:"succession" default:"fixed" oneof:"fixed learned" doc:"What is expected to follow a label: itself, by persistence; or what has followed it so far."`
	Guess       [][]float64 `key:"channel" min:"0" max:"1" binds:"true" doc:"A table from which Baum–Welch learns the channel. Its rows must differ."`

	Percept     engine.In[ctor.Percept]     `port:"percept" doc:"What was decoded. A trial's last is kept."`
	Lesson      engine.In[areas.Bits]       `port:"lesson" doc:"While learning: bits for the dictionary, in place of those decoded."`
	Posterior   engine.In[areas.Beliefs]    `port:"posterior" doc:"The probability of each label after recognition. A trial's last is kept, and sets the next trial's prior."`
	Compression engine.In[ctor.Compression] `port:"compression" doc:"Replaces distinct for this trial."`
	Gate        engine.In[ctor.Retention]   `port:"gate" doc:"Replaces retain for this trial."`

	Priors     engine.Out[ctor.Transitions] `port:"priors" level:"true" doc:"The probabilities that the next bit is 0 or 1 in each state of the encoder. As in the paper, they are counted along the remembered bits."`
	Trace      engine.Out[ctor.Trace]       `port:"trace" level:"true" doc:"The evidence about each code bit, summed over successive views of the latest object, for the decoder to add to the next view."`
	Expected   engine.Out[areas.Beliefs]    `port:"expected" level:"true" doc:"The labels' prior."`
	Dictionary engine.Out[ctor.Dictionary]  `port:"dictionary" level:"true" doc:"The compressed objects."`
	Channel    engine.Out[ctor.Channel]     `port:"channel" level:"true" doc:"The table learned so far."`

	Entries areas.Measure `measure:"entries" doc:"The dictionary's size at the trial's end."`
	Views   areas.Measure `measure:"views" doc:"How many views the trace holds then."`

	Objects areas.Learned[dictionary] `state:"dictionary"`
	Heard   areas.Learned[heard]      `state:"channel"`
	Recent  areas.Carried[recent]     `state:"recent"`

	arrivals `state:"trial"`
}

// arrivals is what a trial has brought. It is kept when the trial ends, so that nothing sent changes in flight.
type arrivals struct {
	percept          ctor.Percept
	lesson           areas.Bits
	posterior        areas.Beliefs
	distinct, retain int
}

func (*memory) Declare(d *areas.Declaration) error {
	d.Sensitivity = areas.Sensitivity{} // It keeps the last of whatever arrives.
	return nil
}

func (m *memory) Prepare() error {
	guess, err := coding.Channel("channel", m.Guess, nil)
	if err == nil && guess != nil && slices.Equal(m.Guess[0], m.Guess[1]) {
		return param.Errorf("channel", "Baum–Welch cannot leave a start whose rows are equal; tilt them, as in [[0.31, 0.27, 0.23, 0.19], [0.19, 0.23, 0.27, 0.31]]")
	}
	return err
}

func orAll(features *int) int {
	if features == nil {
		return math.MaxInt
	}
	return *features
}

func (m *memory) Start(*areas.Trial) error {
	m.arrivals = arrivals{distinct: orAll(m.Distinct), retain: orAll(m.Retain)}
	r, objects := m.Recent.Get(), m.Objects.Get()
	if r.Percept != "" && m.Priors.Heard() {
		sequence := coding.ParseBits(r.Percept, nil)
		if m.Counts == "dictionary" {
			sequence = objects.sequence()
		}
		m.Priors.Send(trellis.CountTransitions(sequence, r.Order, m.Pseudocount))
	}
	if r.Trace != nil {
		m.Trace.Send(ctor.Trace{Odds: r.Trace})
	}
	if len(r.Posterior.Labels) > 0 && m.Succession == "learned" {
		m.Expected.Send(r.Follows.expect(r.Posterior, m.Pseudocount))
	} else if len(r.Posterior.Labels) > 0 {
		m.Expected.Send(expect(r.Posterior, m.Persistence))
	}
	if len(objects.entries) > 0 {
		m.Dictionary.Send(objects.entries)
	}
	if table := m.table(); table != nil {
		m.Channel.Send(ctor.Channel{Channel: trellis.Channel{Table: table}})
	}
	return nil
}

// expect is the prior of a world whose object tends to stay: persistence × the posterior + (1 − persistence)/n.
func expect(posterior areas.Beliefs, persistence float64) areas.Beliefs {
	prior := make([]float64, len(posterior.Labels))
	for i, p := range posterior.Probabilities {
		prior[i] = float64(persistence*p) + (1-persistence)/float64(len(prior))
	}
	return areas.Beliefs{Labels: posterior.Labels, Probabilities: prior}
}

func (m *memory) Act(*areas.Trial) error {
	keepLast(&m.percept, m.Percept.Arrived())
	keepLast(&m.lesson, m.Lesson.Arrived())
	keepLast(&m.posterior, m.Posterior.Arrived())
	for _, distinct := range m.Compression.Arrived() {
		m.distinct = int(distinct)
	}
	for _, retain := range m.Gate.Arrived() {
		m.retain = int(retain)
	}
	return nil
}

func keepLast[T any](kept *T, arrived []T) {
	if len(arrived) > 0 {
		*kept = arrived[len(arrived)-1]
	}
}

func (m *memory) Finish(t *areas.Trial) (err error) {
	if m.retain > 0 {
		m.remember()
		if t.Learning {
			err = m.learn(t.Label)
		}
	}
	m.Entries.Set(float64(len(m.Objects.Get().Groups)))
	m.Views.Set(float64(m.Recent.Get().Views))
	return err
}

func (m *memory) learn(label string) error {
	object := m.percept
	if m.lesson != nil {
		object.Bits = m.lesson
		if len(object.Ranks) != len(m.lesson) {
			object.Ranks, object.Order = nil, nil
		}
	}
	if len(object.Bits) > 0 {
		m.Objects.Get().add(label, key(object, min(m.distinct, m.retain)), retained(object, m.retain))
	}
	return m.listen(m.percept)
}

// Consolidate learns the channel, and checks what a brain brought.
func (m *memory) Consolidate() error {
	r := m.Recent.Get()
	improbable := func(p float64) bool { return p < 0 || p > 1 }
	if r.Order < 0 || r.Order > trellis.MostMemory || r.Percept != "" && coding.ParseBits(r.Percept, nil) == nil ||
		len(r.Posterior.Labels) != len(r.Posterior.Probabilities) || slices.ContainsFunc(r.Posterior.Probabilities, improbable) || !r.Follows.valid() {
		return errors.New("its recent memory is malformed")
	}
	return errors.Join(m.Objects.Get().index(), m.learnChannel())
}
