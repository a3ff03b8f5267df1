package scoring

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/gonum/stat"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/areas/table"
	"github.com/ventral-sim/ventral/scenarios/analysis/internal/trials"
	"github.com/ventral-sim/ventral/scenarios/internal/blame"
	"github.com/ventral-sim/ventral/scenarios/internal/statistics"
)

// role is what a column of a table of behaviour says.
type role struct {
	name string
	// usual are its names, the likeliest first. One that begins with a dot is the end of a name, as PsychoPy has them.
	usual []string
}

// The places of the roles.
const (
	subjectColumn = iota
	pathColumn
	responseColumn
	timeColumn
	correctColumn
)

func roles() []role {
	return []role{
		{"subject", []string{"subject", "subj_idx", "participant", "subj", "subject_id"}},
		{"path", []string{"path", "image", "stimulus", "picture", "stim"}},
		{"response", []string{"response", ".keys"}},
		{"rt", []string{"rt_ms", "rt", ".rt"}},
		{"correct", []string{"correct", "corr", "acc", ".corr"}},
	}
}

// answer is a row of a table of behaviour.
type answer struct {
	line                    int
	subject, path, response string
	// ms and correct are NaN where the row has none.
	ms, correct float64
	cells       []string
}

// people is a table of behaviour.
type people struct {
	answers []answer
	// places has the column of each role, and within that of each of the cells, or −1.
	places, within []int
	timeName       string
}

func readPeople(o Behaviour, notes *trials.Notes) (*people, error) {
	for name := range o.Columns {
		if !slices.ContainsFunc(roles(), func(r role) bool { return r.name == name }) {
			return nil, param.Errorf("columns", "no column is called for as %q; name subject, path, response, rt or correct", name)
		}
	}
	file, err := readFile(o.File)
	if err != nil {
		return nil, err
	}
	p := new(people)
	for _, name := range roles()[pathColumn].usual {
		err = table.Read(file, []string{strings.ToLower(cmp.Or(o.Columns["path"], name))}, func(row table.Row) error { return p.add(row, o) })
		if !errors.As(err, new(*table.MissingColumnError)) {
			break
		}
	}
	switch ofOption, isOfOption := errors.AsType[*param.Error](err); {
	case isOfOption && ofOption.Key == "columns":
		return nil, param.Errorf(ofOption.Key, "in %s, %s", o.File, ofOption.Message)
	case errors.As(err, new(*table.MissingColumnError)):
		return nil, param.Errorf("columns", "%s has no column %s; name its column of pictures, as path=NAME", o.File, cmp.Or(o.Columns["path"], "path or image"))
	case err != nil:
		return nil, blame.Input("%s: %v", o.File, err)
	case len(p.answers) == 0:
		return nil, blame.Input("%s has no row with a picture; add one for each trial", o.File)
	}
	if p.places[subjectColumn] < 0 {
		notes.Add("The table has no column subject, so it is taken for one person's.")
	}
	p.cleanTimes(notes)
	return p, nil
}

func (r role) find(header []string, named string) (int, error) {
	if named != "" {
		r.usual = []string{named}
	}
	for _, usual := range r.usual {
		fits := func(name string) bool {
			return strings.EqualFold(name, usual) || usual[0] == '.' && strings.HasSuffix(strings.ToLower(name), usual)
		}
		fitting := slices.DeleteFunc(slices.Clone(header), func(name string) bool { return !fits(name) })
		if len(fitting) > 1 {
			return 0, param.Errorf("columns", "the %s could be %s; choose one, as %[1]s=NAME", r.name, strings.Join(fitting, " or "))
		} else if len(fitting) == 1 {
			return slices.Index(header, fitting[0]), nil
		}
	}
	if named != "" {
		return 0, param.Errorf("columns", "there is no column %q; %s", named, param.Suggest(named, header))
	}
	return -1, nil
}

func (p *people) findColumns(header []string, o Behaviour) error {
	for _, r := range roles() {
		place, err := r.find(header, o.Columns[r.name])
		if err != nil {
			return err
		}
		p.places = append(p.places, place)
	}
	if p.places[responseColumn] < 0 && p.places[correctColumn] < 0 {
		return param.Errorf("columns", "there is no column response or correct; name one, as response=NAME")
	}
	if p.places[timeColumn] >= 0 {
		p.timeName = header[p.places[timeColumn]]
	}
	for _, name := range o.Within {
		p.within = append(p.within, slices.Index(header, name))
	}
	return nil
}

// add passes over a row without a picture, which PsychoPy writes for instructions and breaks.
func (p *people) add(row table.Row, o Behaviour) (err error) {
	if p.places == nil {
		if err := p.findColumns(row.Header(), o); err != nil {
			return err
		}
	}
	cell := func(place int) string {
		if place < 0 || slices.Contains([]string{"None", "NA", "NaN", "nan", "[]"}, row.Cell(place)) {
			return ""
		}
		text := row.Portable(place)
		if inner, listed := strings.CutPrefix(text, "["); listed { // Of PsychoPy's list of keys or times, the first.
			text, _, _ = strings.Cut(strings.TrimSuffix(inner, "]"), ",")
			text = strings.Trim(text, `'"`)
		}
		return text
	}
	a := answer{line: row.Line(), subject: cell(p.places[subjectColumn]), path: cell(p.places[pathColumn]), response: cell(p.places[responseColumn])}
	if a.path == "" {
		return nil
	}
	if a.subject == "" && p.places[subjectColumn] >= 0 {
		return errors.New("the subject is empty; fill it in")
	}
	a.subject = norm.NFC.String(a.subject)
	for _, place := range p.within {
		a.cells = append(a.cells, plainValue(cell(place)))
	}
	a.ms = math.NaN()
	if text := cell(p.places[timeColumn]); text != "" {
		a.ms, err = param.ParseNumber(text)
	}
	if err != nil {
		return fmt.Errorf("column %s: %w", p.timeName, err)
	}
	a.correct, err = rightOrWrong(cell(p.places[correctColumn]))
	p.answers = append(p.answers, a)
	return err
}

func rightOrWrong(cell string) (float64, error) {
	switch strings.ToLower(plainValue(cell)) {
	case "":
		return math.NaN(), nil
	case "1", "true":
		return 1, nil
	case "0", "false":
		return 0, nil
	}
	return 0, fmt.Errorf("%q is neither right nor wrong; write 1 or 0 in the column of correct answers", cell)
}

// plainValue makes 0.10 and 0.1 one value, and 2.0 and 2.
func plainValue(cell string) string {
	if number, err := strconv.ParseFloat(cell, 64); err == nil {
		return strconv.FormatFloat(number, 'g', -1, 64)
	}
	return cell
}

// cleanTimes turns times into ms, and drops those outside each person's Tukey fences.
func (p *people) cleanTimes(notes *trials.Notes) {
	const mostSeconds = 30 // No median time is as long as that, or as short in ms.
	times, all := map[string][]float64{}, []float64(nil)
	for i, a := range p.answers {
		if a.ms <= 0 {
			p.answers[i].ms = math.NaN()
			notes.Add("Times of 0 or less are taken to be missing.")
		} else if !math.IsNaN(a.ms) {
			times[a.subject] = append(times[a.subject], a.ms)
			all = append(all, a.ms)
		}
	}
	if all == nil {
		notes.Add("The table has no times. If it has them under another name, give that in the option columns, as rt=NAME.")
		return
	}
	slices.Sort(all)
	scale := 1.0
	if !strings.HasSuffix(strings.ToLower(p.timeName), "ms") && stat.Quantile(0.5, stat.Empirical, all, nil) < mostSeconds {
		scale = 1000
		notes.Add("The column %s is taken to be in seconds. No score depends on that.", p.timeName)
	}
	fences := map[string][2]float64{}
	for subject, own := range times {
		slices.Sort(own)
		low, high := statistics.Quantile(own, 0.25), statistics.Quantile(own, 0.75)
		fences[subject] = [2]float64{low - 1.5*(high-low), high + 1.5*(high-low)}
	}
	for i := range p.answers {
		a := &p.answers[i]
		if a.ms < fences[a.subject][0] || a.ms > fences[a.subject][1] {
			a.ms = math.NaN()
		}
		a.ms *= scale
	}
}
