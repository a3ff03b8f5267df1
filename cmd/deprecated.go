package cmd

import "github.com/spf13/pflag"

// currentFlagName takes a flag by the name that it was released under.
func currentFlagName(_ *pflag.FlagSet, name string) pflag.NormalizedName {
	if name == "lessons" {
		return "learning-cache"
	}
	return pflag.NormalizedName(name)
}
