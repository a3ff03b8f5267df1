// Package engine is a discrete-event core that knows no neuroscience.
//
// A [Sim] holds nodes joined by links between typed ports. Timers wait in a priority queue and signals in line on their
// links, and the two are merged into one order by time. Within an instant, nodes run in the order of their zero-delay
// links and then of their names; each gets all its inputs, acts on them once, and then has its timers fired.
package engine
