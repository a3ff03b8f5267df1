package cmd

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
)

const modulePath = "github.com/ventral-sim/ventral"

var moduleLine = regexp.MustCompile(`(?m)^module ` + regexp.QuoteMeta(modulePath) + `\r?$`)

func isSource(folder string) bool {
	mod, modErr := os.ReadFile(filepath.Join(folder, "go.mod"))
	_, sumErr := os.Stat(filepath.Join(folder, "go.sum"))
	return modErr == nil && sumErr == nil && moduleLine.Match(mod)
}

// findSource returns the folder of this Ventral's source, or nothing.
func findSource() string {
	for _, place := range []func() string{sourceBesideProgram, sourceAsBuilt, sourceInModuleCache, sourceAbove} {
		if folder := place(); folder != "" && isSource(folder) {
			return folder
		}
	}
	return ""
}

// sourceBesideProgram is where a release archive has it.
func sourceBesideProgram() string {
	program, err := os.Executable()
	if err != nil {
		return ""
	}
	program, err = filepath.EvalSymlinks(program)
	if err != nil {
		return ""
	}
	return filepath.Join(filepath.Dir(program), "source")
}

// sourceAsBuilt is where the compiler read it, unless -trimpath has hidden that.
func sourceAsBuilt() string {
	_, file, _, _ := runtime.Caller(0)
	if !filepath.IsAbs(file) {
		return ""
	}
	return filepath.Dir(filepath.Dir(file))
}

// sourceInModuleCache is where go install left it.
func sourceInModuleCache() string {
	cache, err := exec.Command("go", "env", "GOMODCACHE").Output()
	if err != nil {
		return ""
	}
	return filepath.Join(strings.TrimSpace(string(cache)), filepath.FromSlash(modulePath)+"@"+version())
}

// sourceAbove is the checkout that the user is in.
func sourceAbove() string {
	folder, _ := os.Getwd()
	for folder != filepath.Dir(folder) && !isSource(folder) {
		folder = filepath.Dir(folder)
	}
	return folder
}
