package equations

import (
	"maps"
	"slices"
)

// Mentions lists the names that some texts read. A constant that none mentions may be misspelt.
type Mentions []string

// Formulas may be nil.
func (m *Mentions) Formulas(formulas ...*Formula) {
	for _, f := range formulas {
		if f != nil {
			*m = f.root.appendNames(*m)
		}
	}
}

// Statements may be nil.
func (m *Mentions) Statements(all ...*Statements) {
	for _, statements := range slices.DeleteFunc(all, func(s *Statements) bool { return s == nil }) {
		for _, each := range statements.list {
			*m = each.value.appendNames(*m)
		}
	}
}

func (m *Mentions) system(block *Block, constants, starts map[string]Formula) {
	for _, d := range block.Definitions() {
		if d.value != nil {
			*m = d.value.appendNames(*m)
		}
	}
	for _, f := range slices.AppendSeq(slices.Collect(maps.Values(constants)), maps.Values(starts)) {
		m.Formulas(&f)
	}
}

// Cell adds all of a cell's keys.
func (m *Mentions) Cell(keys *CellKeys) {
	m.system(keys.Equations, keys.Constants, keys.Start)
	m.Formulas(keys.Threshold, keys.Refractory)
	m.Statements(keys.Reset)
}

// Synapse adds all of a synapse's keys.
func (m *Mentions) Synapse(keys *SynapseKeys) {
	m.system(keys.Equations, keys.Constants, keys.Start)
	m.Formulas(keys.Weight, keys.Delay)
	m.Statements(keys.OnPre, keys.OnPost)
}

// Lacks lists, in order, the constants that are not mentioned.
func (m *Mentions) Lacks(constants map[string]Formula) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(constants)), func(name string) bool {
		return slices.Contains(*m, name) || slices.Contains(*m, name+"_post")
	})
}
