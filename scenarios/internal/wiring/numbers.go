package wiring

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/internal/signals"
)

// convert puts between a link's two ports whatever must read its numbers or shuffle its cells.
func (n *Network) convert(c *connection) error {
	var order *shuffle
	if c.declared.Blind {
		order = &shuffle{link: c.Name}
		n.blind = append(n.blind, order)
	}
	like := n.readAs(c)
	if like == nil {
		if order != nil {
			c.from = order.of(c.from)
		}
		return nil
	}
	r := &reader{connection: c, network: n, order: order, signal: like.Signal(), sender: n.numbersOf(c.declared.From)}
	if err := r.check(); err != nil {
		return err
	}
	reuse := c.receiver.Borrows[portOf(c.end)] || c.receiver.Project != nil && like.Signal() == reflect.TypeFor[areas.Values]()
	// Numbers hold until the next. An area that delivers them itself lets them lapse by itself too.
	c.Level = c.Level || c.receiver.Project == nil && (reuse || like == c.to)
	if c.from.Signal() == reflect.TypeFor[areas.Values]() {
		c.from = engine.Conversion[areas.Values]{Link: c.Name, Like: like, Reuse: reuse, Convert: r.readValues, Skips: r.skips()}.Of(c.from)
	} else {
		c.from = engine.Conversion[areas.Traceable]{Link: c.Name, Like: like, Reuse: reuse, Convert: r.readSignal}.Of(c.from)
	}
	return nil
}

func (n *Network) numbersOf(output string) areas.Numbers {
	if sender := n.Declaration(language.AreaOf(output)); sender != nil {
		return sender.Numbers[portOf(output)]
	}
	return areas.Numbers{}
}

// readAs is a port of the signal that a link must make of its sender's numbers, or nil if it carries the sender's own.
func (n *Network) readAs(c *connection) engine.Port {
	sent, taken := c.from.Signal(), c.to.Signal()
	isPlain, takesAnyNumbers := sent == reflect.TypeFor[areas.Values](), taken == reflect.TypeFor[areas.Traceable]()
	switch {
	case !sent.AssignableTo(taken):
		return c.to
	case takesAnyNumbers && n.numbersOf(c.declared.From).ByLabel:
		return new(engine.In[areas.Support])
	case isPlain && (c.declared.Blind || c.receiver.Borrows[portOf(c.end)]), c.declared.Blind && !signals.CanShuffle(sent):
		return new(engine.In[areas.Values])
	}
	return nil
}

// reader makes the signals of one link from plain numbers.
type reader struct {
	*connection
	network *Network
	signal  reflect.Type
	sender  areas.Numbers
	// order is nil unless the link is blind.
	order *shuffle
	// labels are the scenario's, if the signal could stand for those.
	labels []string
	// numbers and shuffled are room to work in.
	numbers, shuffled []float64
}

// skips is for pictures and their like, of which the stream studies one in a trial. A population starts from rest and sends
// many, so only that of the trial's middle passes. It is nil for other links.
func (r *reader) skips() func() bool {
	modulates := isOfLabels(r.signal) || r.signal == reflect.TypeFor[areas.Values]() || r.signal == reflect.TypeFor[areas.Gain]()
	if isStudied := signals.CanShuffle(r.signal) && !modulates; !isStudied || r.sender.Every == 0 {
		return nil
	}
	return func() bool {
		trial := &r.network.instances[0].Trial
		sinceMiddle := trial.Now() - trial.Until/2
		return trial.Learning && (sinceMiddle < 0 || sinceMiddle >= r.sender.Every)
	}
}

func (r *reader) readSignal(signal areas.Traceable, into any) error {
	var labels []string
	switch s := signal.(type) {
	case areas.Orientations:
		signal = s.ByCode()
	case areas.Support:
		labels = s.Labels
	case areas.Beliefs:
		labels = s.Labels
	}
	return r.read(areas.NumbersOf(signal, &r.numbers), labels, into.(areas.Readable))
}

func (r *reader) readValues(numbers areas.Values, into any) error {
	return r.read(numbers, nil, into.(areas.Readable))
}

// read takes the labels that the signal itself gives its numbers, if any.
func (r *reader) read(numbers areas.Values, labels []string, into areas.Readable) error {
	if r.order != nil {
		r.shuffled = slices.Grow(r.shuffled[:0], len(numbers.Values))[:len(numbers.Values)]
		for from, to := range r.order.order(len(numbers.Values)) {
			r.shuffled[to] = numbers.Values[from]
		}
		numbers.Values = r.shuffled
	}
	sent := numbers.Shape
	numbers.Shape = r.asRead(sent)
	if labels == nil && len(numbers.Values) == len(r.labels) && numbers.Shape.Maps == len(r.labels) {
		labels = r.labels
	}
	err := into.ReadNumbers(numbers, labels)
	switch {
	case err == nil:
		return nil
	case errors.Is(err, areas.ErrShape):
		return r.misfit(sent, into.NumbersForm())
	}
	return param.Errorf("", "%s cannot read what %s sends: %v; look at the area that sends it", r.end, r.declared.From, err)
}

// asRead gives each item of a list a map of its own, so that no signal takes a list for a row of places.
func (r *reader) asRead(sent areas.Shape) areas.Shape {
	isList := sent.Maps == 1 && sent.Rows == 1 && !r.sender.Places
	if (isList || isOfLabels(r.signal)) && r.signal != reflect.TypeFor[areas.Values]() {
		return areas.Shape{Maps: sent.Size(), Rows: 1, Columns: 1}
	}
	return sent
}

func (r *reader) misfit(sent areas.Shape, wanted string) error {
	cure := "give the sender that shape, or link them through a population that has it"
	if isOfLabels(r.signal) {
		wanted = fmt.Sprintf("%d numbers, one for each label", len(r.labels))
		cure = "give the sender size: labels"
	}
	return param.Errorf("", "%s sends %s, but %s takes %s; %s", r.declared.From, signals.Words(sent), r.end, wanted, cure)
}

// check refuses at load a shape that is known, and cannot fit.
func (r *reader) check() error {
	n := r.network
	if r.signal == reflect.TypeFor[areas.Values]() {
		return nil
	}
	sent, ownLabels := n.shapeOf(r.declared.From)
	takesLabels := isOfLabels(r.signal) || r.signal == reflect.TypeFor[areas.Gain]()
	if takesLabels {
		_, r.labels = n.shapeOfLabels()
	}
	if sent.Size() == 0 {
		return nil
	}
	if fits := r.receiver.Fits[portOf(r.end)]; fits != nil {
		if wanted := fits(r.asRead(sent), surroundings{n, language.AreaOf(r.end)}); wanted != "" {
			return r.misfit(sent, wanted)
		}
	}
	if takesLabels && ownLabels == nil && sent.Size() == len(r.labels) && !language.StudiesInOrder(n.variant) {
		n.doubts = append(n.doubts, fmt.Sprintf("links.%s: %s reads its numbers in the order of the set's labels, which are not studied in that order; give %s size: labels",
			r.Name, r.end, language.AreaOf(r.declared.From)))
	}
	return cmp.Or(r.tryShape(sent, ownLabels), r.checkOtherLinks(sent))
}

// tryShape reads ones, which every signal takes.
func (r *reader) tryShape(sent areas.Shape, labels []string) error {
	const mostTried = 1 << 24 // More would be refused for its memory, or else in the first trial.
	if sent.Size() > mostTried {
		return nil
	}
	plain := *r
	plain.order = nil
	return plain.read(areas.Values{Shape: sent, Values: slices.Repeat([]float64{1}, sent.Size())}, labels, reflect.New(r.signal).Interface().(areas.Readable))
}

// checkOtherLinks refuses maps of another size than the input's own signal has, since what follows could not take both.
func (r *reader) checkOtherLinks(sent areas.Shape) error {
	if r.signal == reflect.TypeFor[areas.Gain]() || r.receiver.ViewWidth > 0 { // These stretch what they get.
		return nil
	}
	for _, l := range r.network.links() {
		if !l.Enabled || !slices.Contains(l.To, r.end) || l.From == language.StimulusPort || r.network.outputs[l.From].Signal() != r.signal {
			continue
		}
		usual, _ := r.network.shapeOf(l.From)
		if !isOfLabels(r.signal) && usual.Size() > 0 && (usual.Rows != sent.Rows || usual.Columns != sent.Columns) {
			return r.misfit(sent, signals.Words(usual)+" from "+l.From)
		}
	}
	return nil
}
