package slurm

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Options are the user's own options for sbatch.
type Options struct {
	// Words are passed to every sbatch as they are.
	Words []string
	// values has the last of each option's, by its long name.
	values map[string]string
}

// ownOptions are those that the script sets or relies on, each with what to do instead.
var ownOptions = map[string]string{
	"array":               "use --shards, and --throttle to run fewer at once",
	"cpus-per-task":       "use --workers",
	"nodes":               "each shard is one process, so use --shards and --workers",
	"ntasks":              "each shard is one process, so use --shards and --workers",
	"wait":                "use submit's own --wait",
	"test-only":           "use --dry-run",
	"dependency":          "submit when that job has ended",
	"kill-on-invalid-dep": "leave it out",
	"job-name":            "jobs are found again by their names, so use --sbatch=--comment=TEXT",
	"output":              "logs go to cluster/logs inside --out",
	"open-mode":           "leave it out",
	"chdir":               "leave it out",
	"parsable":            "leave it out",
	"quiet":               "leave it out",
	"wrap":                "leave it out",
	"signal":              "leave it out, so that a shard is told when to save itself",
	"requeue":             "leave it out",
	"no-requeue":          "leave it out, since a shard that is requeued goes on from where it was",
}

// readOptions are those whose values matter here. A name comes before the longer ones that begin with it.
var readOptions = []string{"clusters", "time", "mem", "mem-per-cpu"}

var shortOptions = map[byte]string{
	'a': "array", 'c': "cpus-per-task", 'N': "nodes", 'n': "ntasks", 'W': "wait", 'd': "dependency", 'J': "job-name", 'o': "output",
	'D': "chdir", 'Q': "quiet", 'M': "clusters", 't': "time",
}

// ParseOptions refuses the options that would undo the script's own.
func ParseOptions(words []string) (Options, error) {
	o := Options{Words: words, values: map[string]string{}}
	for i := 0; i < len(words); i++ {
		if !strings.HasPrefix(words[i], "-") || words[i] == "--" {
			return o, fmt.Errorf("--sbatch=%s: that is no option; write one as --sbatch=--qos=low", words[i])
		}
		name, value := splitOption(words[i])
		if instead, own := ownOptions[name]; own {
			return o, fmt.Errorf("--sbatch=%s: Ventral sets or relies on sbatch's --%s itself; %s", words[i], name, instead)
		}
		if value == "" && i+1 < len(words) && !strings.HasPrefix(words[i+1], "-") {
			i++
			value = words[i]
		}
		o.values[name] = value
	}
	if c := o.Cluster(); c == "all" || strings.Contains(string(c), ",") {
		return o, fmt.Errorf("--clusters %s: the jobs wait for each other, so they must be on one cluster; name one", c)
	}
	return o, nil
}

// splitOption gives a long name in full, which sbatch lets be cut short.
func splitOption(word string) (name, value string) {
	const switches = "HOsv" // Short options that take no value, so that another may follow them.
	long, isLong := strings.CutPrefix(word, "--")
	if !isLong {
		short := strings.TrimLeft(word[1:], switches)
		if short == "" {
			return word, ""
		}
		return cmp.Or(shortOptions[short[0]], word), short[1:]
	}
	name, value, _ = strings.Cut(long, "=")
	for _, full := range append(readOptions, slices.Sorted(maps.Keys(ownOptions))...) {
		if strings.HasPrefix(full, name) {
			return full, value
		}
	}
	return name, value
}

// Cluster is the one that sbatch will submit to.
func (o Options) Cluster() Cluster {
	return Cluster(cmp.Or(o.values["clusters"], os.Getenv("SBATCH_CLUSTERS"), os.Getenv("SLURM_CLUSTERS")))
}

var memorySize = regexp.MustCompile(`(?i)^(\d+)([KMGT]?)B?$`)

// Memory is the bytes of a job of so many cores. It is infinite if that is left to the cluster, or is a whole node.
func (o Options) Memory(cores int) (float64, error) {
	text, times := o.values["mem"], 1
	if perCore := o.values["mem-per-cpu"]; perCore != "" {
		text, times = perCore, cores
	}
	parts := memorySize.FindStringSubmatch(cmp.Or(text, os.Getenv("SBATCH_MEM_PER_NODE"), "0"))
	if parts == nil {
		return 0, fmt.Errorf("--mem %s: write a whole number with M, G or T, such as 500M", text)
	}
	number, _ := strconv.ParseFloat(parts[1], 64) // The pattern admits only digits.
	if number == 0 {
		return math.Inf(1), nil
	}
	power := strings.Index(" KMGT", cmp.Or(strings.ToUpper(parts[2]), "M"))
	return float64(times) * number * math.Pow(1024, float64(power)), nil
}

var timeLimit = regexp.MustCompile(`^(?:(\d+)-)?(\d+)(?::(\d+))?(?::(\d+))?$`)

// Notice is how long before its time limit a shard is told to stop: a twentieth of the limit, within bounds. Slurm may
// tell it up to a minute earlier still.
func (o Options) Notice() time.Duration {
	const least, unknown, most = 15 * time.Second, time.Minute, 5 * time.Minute
	parts := timeLimit.FindStringSubmatch(cmp.Or(o.values["time"], os.Getenv("SBATCH_TIMELIMIT")))
	if parts == nil {
		return unknown
	}
	units := []time.Duration{24 * time.Hour, time.Hour, time.Minute, time.Second}
	if parts[1] == "" && parts[4] == "" { // Minutes, or minutes:seconds.
		units = []time.Duration{0, time.Minute, time.Second, 0}
	}
	var limit time.Duration
	for i, unit := range units {
		count, _ := strconv.Atoi(parts[1+i]) // A missing part is 0.
		limit += time.Duration(min(count, 10_000)) * unit
	}
	return min(max(limit/20, least), most)
}
