package engine

// Conversion makes the signals of one link from those of an output. S is the output's signal, or an interface that it
// implements.
type Conversion[S any] struct {
	// Link names the link in errors.
	Link string
	// Like is any port of the signal that is made.
	Like Port
	// Convert fills in a pointer to such a signal, and copies what it keeps of the sender's numbers.
	Convert func(signal S, into any) error
	// Reuse says that the receiver keeps nothing beyond the instant in which it arrives. Convert is then handed an
	// earlier signal, whose memory it may use again.
	Reuse bool
	// Skips, unless it is nil, is asked at each signal whether to leave it out.
	Skips func() bool
}

// Of returns an output that sends what another does, converted. It may be connected once.
func (c Conversion[S]) Of(from Output) Output {
	made := c.Like.newConverted(from.owner(), c.Reuse)
	convert := func(signal S) {
		if c.Skips != nil && c.Skips() {
			return
		}
		if err := c.Convert(signal, made.next()); err != nil {
			from.owner().fail(&RouteError{c.Link, err})
			return
		}
		made.sendNext()
	}
	if out, exact := from.(*Out[S]); exact {
		out.converters = append(out.converters, convert)
	} else {
		from.convertBoxed(func(signal any) { convert(signal.(S)) })
	}
	return made.output()
}

// converter is a converted of any signal.
type converter interface {
	output() Output
	next() (into any)
	sendNext()
}

// converted is the output of a Conversion, with the signals that it has sent, the oldest first.
type converted[T any] struct {
	Out[T]
	reuse   bool
	sent    line[sentSignal[T]]
	current *T
}

type sentSignal[T any] struct {
	signal *T
	// trial and arrives say when the receiver is done with it.
	trial   uint64
	arrives Time
}

func (*In[T]) newConverted(from *Node, reuse bool) converter {
	return &converted[T]{Out: Out[T]{node: from}, reuse: reuse}
}

func (*Out[T]) newConverted(from *Node, reuse bool) converter {
	return new(In[T]).newConverted(from, reuse)
}

func (c *converted[T]) output() Output { return &c.Out }

func (c *converted[T]) next() any {
	sim := c.node.sim
	if c.sent.len() > 0 && (c.sent.front().trial != sim.trials || c.sent.front().arrives < sim.now) {
		c.current = c.sent.take().signal
	} else {
		c.current = new(T)
	}
	return c.current
}

// sendNext keeps nothing for reuse where a level may be sent again later.
func (c *converted[T]) sendNext() {
	sim := c.node.sim
	c.Send(*c.current)
	if c.reuse && !c.hasLevels {
		*c.sent.extend() = sentSignal[T]{c.current, sim.trials, sim.now + c.links[0].delay}
	}
}
