package language

import (
	"reflect"
	"strconv"

	"github.com/ventral-sim/ventral/areas/param"
)

// Files returns every param.Path of the variant's areas and synapses, by its dotted path.
func (v *Variant) Files() map[string]param.Path {
	files := map[string]param.Path{}
	for name, area := range v.Areas {
		for _, p := range area.declaration.Params {
			if isNumber := p.Type.Kind() <= reflect.Complex128; !isNumber {
				findFiles(reflect.ValueOf(p.Value).Elem(), "areas."+name+"."+p.Key, files)
			}
		}
	}
	for name, link := range v.Links {
		for _, synapses := range link.synapses {
			findFiles(reflect.ValueOf(synapses), "links."+name+".synapses", files)
		}
	}
	return files
}

func findFiles(v reflect.Value, path string, files map[string]param.Path) {
	v = reflect.Indirect(v)
	switch {
	case !v.IsValid():
	case v.Type() == reflect.TypeFor[param.Path]():
		files[path] = param.Path(v.String())
	case v.Kind() == reflect.Slice:
		for i := range v.Len() {
			findFiles(v.Index(i), path+"."+strconv.Itoa(i), files)
		}
	case v.Kind() == reflect.Struct:
		for _, f := range param.Fields(v.Type()) {
			findFiles(v.FieldByIndex(f.Index), path+"."+f.Key, files)
		}
	}
}
