//go:build long && unix

package cmd

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// awkward has a name, a key or a number of each sort that some reader of YAML takes for something else.
const awkward = `%YAML 1.2
---
version: 1
name: 1e3
description: 2001-01-01
seed: 5000000000
stimuli: {y: {bits: [0101, 11, "0"]}}
areas:
  no: {kind: population.izhikevich, size: 010, a: 2e-2, b: .25, d: +8, off: {from: 5ms}}
  0x1F: {kind: population.poisson, size: 1e1}
links:
  n: {from: 0x1F.spikes, to: no.input, delay: 1ms, enabled: yes, synapses: {probability: 5E-1, weight: 9mV}}
protocol: [{name: 12:30, duration: 10ms}, {name: Off, show: y, duration: 1ms}, {name: 1_000, duration: 1ms}, {name: "=", duration: 1ms}]
conditions: {on: {}, off: {areas.no.d: 2}}
record: [no.voltage]
`

func TestLongPyYAMLAndRReadWhatWeWriteAndItComesBack(t *testing.T) {
	const python = "/usr/bin/python3"
	if exec.Command("sh", "-c", python+` -c 'import yaml' && Rscript -e 'library(yaml)'`).Run() != nil {
		t.Skip("needs PyYAML, and R with its package yaml")
	}
	folder := t.TempDir()
	t.Chdir(folder)
	if err := os.WriteFile("s.yaml", []byte(awkward), 0o666); err != nil {
		t.Fatal(err)
	}
	run := func(scenario string) string {
		out := filepath.Join("out", scenario)
		succeed(t, ventral("run", scenario, "--out", out, "--no-report"))
		return fingerprintOf(t, out)
	}
	want := run("s.yaml")
	succeed(t, exec.Command(python, "-c", `
import yaml
s = yaml.safe_load(open("out/s.yaml/scenario.yaml"))
cell = s["areas"]["no"]
assert [s["name"], s["description"], s["seed"], list(s["conditions"])] == ["1e3", "2001-01-01", 5e9, ["on", "off"]], s
assert [cell[key] for key in ("size", "a", "b", "d", "off")] == [10, 0.02, 0.25, 8, {"from": "5ms"}], cell
assert s["stimuli"]["y"]["bits"] == ["0101", "11", "0"] and s["links"]["n"]["enabled"] is True, s
assert [phase["name"] for phase in s["protocol"]] == ["12:30", "Off", "1_000", "="], s
yaml.safe_dump(s, open("python.yaml", "w"), sort_keys=False)`))
	succeed(t, exec.Command("Rscript", "-e", `options(warn = 2); s <- yaml::read_yaml("out/s.yaml/scenario.yaml"); cell <- s$areas$no`,
		"-e", `stopifnot(identical(s$name, "1e3"), s$seed == 5e9, identical(names(s$conditions), c("on", "off")), isTRUE(s$links$n$enabled))`,
		"-e", `stopifnot(cell$size == 10, cell$a == 0.02, cell$d == 8, cell$off$from == "5ms", identical(s$stimuli$y$bits, c("0101", "11", "0")))`,
		"-e", `yaml::write_yaml(s, "r.yaml")`))
	for _, back := range []string{"python.yaml", "r.yaml", "out/s.yaml/scenario.yaml"} {
		if run(back) != want {
			t.Errorf("%s gives other results", back)
		}
	}
}
