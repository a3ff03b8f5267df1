package cmd

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios"
)

func newAreas() *cobra.Command {
	var all bool
	command := &cobra.Command{
		Use: "areas [KIND…]", Short: "List the kinds of area, or give the ports, parameters and measures of some",
		Example: "  ventral areas\n  ventral areas v4.features\n  ventral areas my-group.yaml", ValidArgs: scenarios.Kinds(), Args: cobra.ArbitraryArgs,
		RunE: func(command *cobra.Command, names []string) error {
			p := new(page)
			var err error
			switch {
			case all:
				err = p.kindsInFull(append(scenarios.Kinds(), names...))
			case len(names) > 0:
				err = p.kindsInFull(names)
			default:
				err = p.kindsInBrief()
			}
			if err != nil {
				return err
			}
			return p.writeTo(command)
		},
	}
	command.Flags().BoolVar(&all, "all", false, "give every kind in full")
	return command
}

// kindsInBrief gives each kind the first sentence of its description.
func (p *page) kindsInBrief() error {
	names := scenarios.Kinds()
	width := letters(slices.MaxFunc(names, func(a, b string) int { return letters(a) - letters(b) }))
	for _, name := range names {
		doc, _, err := describeKind(name)
		if err != nil {
			return err
		}
		first, _, _ := strings.Cut(doc, ". ")
		p.wrap(fmt.Sprintf("%-*s  ", width, name), width+2, strings.TrimSuffix(first, "."))
	}
	p.line("\nFor ports, parameters and measures: ventral areas KIND")
	return nil
}

func (p *page) kindsInFull(names []string) error {
	for i, name := range names {
		doc, members, err := describeKind(name)
		if err != nil {
			return err
		}
		if i > 0 {
			p.line("")
		}
		p.prose(0, 2, name+": "+doc)
		for _, m := range members {
			p.prose(2, 4, fmt.Sprintf("%s %s (%s): %s", m.role, m.name, m.form, m.doc))
		}
	}
	return nil
}

// member is a line of a kind's reference.
type member struct{ role, name, form, doc string }

// describeKind takes a registered kind or a group.
func describeKind(name string) (doc string, members []member, err error) {
	if kind := areas.Lookup(name); kind != nil {
		return kind.Doc, membersOf(kind), nil
	}
	group, err := scenarios.DescribeGroup(name)
	if err != nil {
		return "", nil, err
	}
	for _, m := range group.Inputs {
		members = append(members, member{"input", m.Name, m.Form, m.Doc})
	}
	for _, m := range group.Outputs {
		members = append(members, member{"output", m.Name, m.Form, m.Doc})
	}
	for _, m := range group.Params {
		members = append(members, member{"parameter", m.Name, "any value; default " + m.Form, m.Doc})
	}
	return group.Doc, members, nil
}

func membersOf(kind *areas.Kind) (members []member) {
	d := scenarios.DescribeKind(kind)
	for _, in := range d.Inputs {
		if readable, ok := reflect.New(in.Value.Signal()).Interface().(areas.Readable); ok {
			in.Doc += " As numbers: " + readable.NumbersForm() + "."
		}
		if how := d.Several[in.Name]; how != "" {
			in.Doc += " It takes several links. " + how
		}
		members = append(members, member{"input", in.Name, in.Value.Signal().Name(), in.Doc})
	}
	for _, out := range d.Outputs {
		if d.Levels[out.Name] {
			out.Doc += " It is a level, which holds until the next."
		}
		members = append(members, member{"output", out.Name, out.Value.Signal().Name(), out.Doc})
	}
	for _, p := range d.Params {
		members = appendParameters(members, "parameter", "", []param.Field{p.Field})
	}
	if d.NewSynapses != nil {
		members = appendParameters(members, "synapses", "", param.Fields(reflect.TypeOf(d.NewSynapses()).Elem()))
	}
	for _, measure := range d.Measures {
		members = append(members, member{"measure", measure.Name, "number", measure.Doc})
	}
	return members
}

// appendParameters follows each map with its own keys, unless a plain value can stand for it.
func appendParameters(members []member, role, prefix string, fields []param.Field) []member {
	for _, f := range fields {
		members = append(members, member{role, prefix + f.Key, formWithDefault(f), f.Doc})
		inner := f.Type
		for inner.Kind() == reflect.Pointer || inner.Kind() == reflect.Slice {
			inner = inner.Elem()
		}
		if inner.Kind() == reflect.Struct && param.FormOf(inner) == "map" {
			members = appendParameters(members, role, prefix+f.Key+".", param.Fields(inner))
		}
	}
	return members
}

func formWithDefault(f param.Field) string {
	if f.Required() {
		return f.Form() + "; required"
	}
	if f.Default == "" {
		return f.Form()
	}
	return f.Form() + "; default " + f.Default
}
