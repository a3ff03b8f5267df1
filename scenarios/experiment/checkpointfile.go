package experiment

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"runtime"
)

// A checkpoint is the line "ventral-checkpoint FORMAT SHA256" and then its contents: a line of JSON that lists the spooled
// rows, and the state. In format 1 the 32 bytes of the sum stand in place of the first line.
const (
	checkpointMagic  = "ventral-checkpoint"
	checkpointFormat = 2
	// unreadFormat is that of commit 385ab03, which is only recognised.
	unreadFormat = -1
)

// checkpointOwner is the trial that a checkpoint belongs to.
type checkpointOwner struct {
	inputs map[string]string
	trial  int
	// versions are those of the programs that have written the folder. Before format 2, the sum covers the writer's.
	versions []string
}

func sumOf(owner string, contents []byte) []byte {
	hash := sha256.New()
	hash.Write([]byte(owner))
	hash.Write(contents)
	return hash.Sum(nil)
}

func (o checkpointOwner) header(contents []byte) []byte {
	return fmt.Appendf(nil, "%s %d %x\n", checkpointMagic, checkpointFormat, sumOf(fmt.Sprintln(runtime.GOARCH, o.inputs, o.trial), contents))
}

// open returns no contents for a file that is damaged, another's, or of a format that cannot be read.
func (o checkpointOwner) open(file []byte) (format int, contents []byte) {
	header, rest, _ := bytes.Cut(file, []byte("\n"))
	if _, err := fmt.Sscanf(string(header), checkpointMagic+" %d", &format); err == nil {
		if bytes.HasPrefix(file, o.header(rest)) {
			return format, rest
		}
		return max(format, 0), nil
	}
	sum, rest := file[:min(len(file), sha256.Size)], file[min(len(file), sha256.Size):]
	for _, version := range o.versions {
		const firstFormatsMark = 3
		if bytes.Equal(sum, sumOf(fmt.Sprintln(firstFormatsMark, runtime.GOARCH, version, o.inputs, o.trial), rest)) {
			return 1, rest
		}
		if bytes.Equal(sum, sumOf(fmt.Sprintln(version, o.inputs, o.trial), rest)) {
			return unreadFormat, nil
		}
	}
	return 0, nil
}
