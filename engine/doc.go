// Package engine is a discrete-event core that knows no neuroscience.
//
// A [Sim] holds nodes joined by links between typed ports. One queue orders every delivery and every timer by
// time. Within an instant, nodes run in the order of their zero-delay links and then of their names; each gets all
// its inputs, acts on them once, and then has its timers fired.
package engine
