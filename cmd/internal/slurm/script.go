package slurm

import (
	"crypto/sha256"
	_ "embed"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"text/template"
)

// Folder is the absolute path of a results folder. Its subfolder cluster holds all that the jobs share.
type Folder string

// In is a path inside the subfolder.
func (f Folder) In(name ...string) string {
	return filepath.Join(append([]string{string(f), "cluster"}, name...)...)
}

// ShardPath is the results folder of one shard.
func (f Folder) ShardPath(i int) string { return f.In("shard-" + strconv.Itoa(i)) }

// Prefix begins the name of every job of this folder, by whichever links it is reached.
func (f Folder) Prefix() string {
	return fmt.Sprintf("ventral-%.5x", sha256.Sum256([]byte(withoutLinks(string(f)))))
}

// withoutLinks follows the links in as much of a path as exists.
func withoutLinks(path string) string {
	if followed, err := filepath.EvalSymlinks(path); err == nil {
		return followed
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(withoutLinks(parent), filepath.Base(path))
	}
	return path
}

// Submission is what one call of submit has to start.
type Submission struct {
	Folder
	Shards int
	// Missing lists, in order, the shards that are not complete.
	Missing []int
	// Teach says that learning which shards share has yet to be done.
	Teach bool
	// Queued are the folder's jobs from an earlier call.
	Queued    []Job
	ArraySize int
	Workers   int
	NoReport  bool
	// Throttle, unless 0, is how many shards may run at once.
	Throttle int
	Options  Options
}

// quote makes any text one word of a shell script.
func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

// words is a part of a command line.
func words(all []string) (text string) {
	for _, word := range all {
		text += " " + quote(word)
	}
	return text
}

//go:embed job.sh.txt
var scriptText string

var script = template.Must(template.New("job.sh").Funcs(template.FuncMap{"quote": quote, "words": words}).Parse(scriptText))

// Script is a shell script that submits the jobs when run without arguments, and is itself each job's script.
func (s Submission) Script() string {
	var text strings.Builder
	err := script.Execute(&text, struct {
		Submission
		Out, Logs, RequeueVariable string
		Cluster                    []string
	}{s, string(s.Folder), strings.ReplaceAll(s.In("logs"), "%", "%%"), requeueVariable, s.Options.Cluster().option()})
	if err != nil {
		panic(err) // The template is fixed, and a Builder takes any text.
	}
	return text.String() + s.calls() + "submitted=\n"
}

// calls are the script's lines that submit.
func (s Submission) calls() string {
	var lines strings.Builder
	call := func(name, options, arguments string) {
		fmt.Fprintf(&lines, "submit --job-name=%s-%s %s \"$work/job.sh\" %s\n", s.Prefix(), name, options, arguments)
	}
	// The merge waits for every job however it ends, so it always runs, and names any shard that failed.
	earlier, shardsAfter, learning, merging := "", []string{}, "", false
	for _, job := range s.Queued {
		if !strings.Contains(earlier+":", ":"+job.Whole+":") {
			earlier += ":" + job.Whole
		}
		switch whole := "afterany:" + job.Whole; {
		case job.Ending:
			shardsAfter = append(shardsAfter, "afterany:"+job.ID)
		case job.Stage == Learn:
			learning = job.ID
		case job.Stage == Shard && s.Throttle > 0 && !slices.Contains(shardsAfter, whole):
			shardsAfter = append(shardsAfter, whole)
		}
		merging = merging || job.Stage == Merge && !job.Ending
	}
	arrays := s.arrays()
	if len(arrays) == 0 && merging {
		return ""
	}
	fmt.Fprintf(&lines, "all=%s\n", earlier)
	if s.Teach && learning == "" && len(arrays) > 0 {
		call("learn", `--output="$logs/learn.log"`, "learn")
		lines.WriteString("learn=$id\n")
		learning = "$learn"
	}
	if learning != "" {
		shardsAfter = append(shardsAfter, "afterok:"+learning)
	}
	for i, a := range arrays {
		tasks, after := ranges(a.indices), shardsAfter
		if s.Throttle > 0 {
			tasks += "%" + strconv.Itoa(s.Throttle)
		}
		if s.Throttle > 0 && i > 0 { // Slurm throttles each array apart, so they take turns.
			after = append(slices.Clip(after), "afterany:$id")
		}
		options := fmt.Sprintf(`--array=%s --signal=B:USR1@%.0f --output="$logs/shard-%d+%%a.log"`, tasks, s.Options.Notice().Seconds(), a.offset)
		if len(after) > 0 {
			// Without the last option, a job whose dependency can never be met stays pending for ever.
			options += ` --dependency="` + strings.Join(after, ",") + `" --kill-on-invalid-dep=yes`
		}
		call(fmt.Sprint("shard-", a.offset), options, fmt.Sprint("shard ", a.offset))
		lines.WriteString("all=$all:$id\n")
	}
	call("merge", `--output="$logs/merge.log" ${all:+"--dependency=afterany$all"}`, "merge")
	return lines.String()
}

// array is the shards offset + indices. Indices must stay below the cluster's array size.
type array struct {
	offset  int
	indices []int
}

// Starts lists the missing shards that no queued job will run.
func (s Submission) Starts() []int {
	return slices.DeleteFunc(slices.Clone(s.Missing), func(shard int) bool {
		return slices.ContainsFunc(s.Queued, func(job Job) bool { return job.Stage == Shard && job.Shard == shard && !job.Ending })
	})
}

func (s Submission) arrays() (arrays []array) {
	for _, shard := range s.Starts() {
		if offset := shard / s.ArraySize * s.ArraySize; len(arrays) == 0 || arrays[len(arrays)-1].offset != offset {
			arrays = append(arrays, array{offset: offset})
		}
		last := &arrays[len(arrays)-1]
		last.indices = append(last.indices, shard-last.offset)
	}
	return arrays
}

// ranges writes rising numbers as sbatch reads them: 0-3,7.
func ranges(numbers []int) string {
	var parts []string
	var last int
	for first := 0; first < len(numbers); first = last + 1 {
		last = first
		for last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			last++
		}
		parts = append(parts, strconv.Itoa(numbers[first]))
		if last > first {
			parts[len(parts)-1] += "-" + strconv.Itoa(numbers[last])
		}
	}
	return strings.Join(parts, ",")
}
