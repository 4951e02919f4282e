// This file is laid over cmd/zawa, and gives it a command that prints what no other does.
package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"zawa/dsp"
	"zawa/node"
	"zawa/node/wav"
	"zawa/presets"
)

func init() {
	if len(os.Args) < 2 || os.Args[1] != "compat-listing" {
		return
	}
	root := rootCommand()
	root.InitDefaultCompletionCmd()
	root.InitDefaultVersionFlag()
	compatListCommand(root)
	for _, address := range node.Addresses() {
		fmt.Println("address", address)
	}
	for _, p := range node.Params() {
		if p.Ramps {
			fmt.Println("address", p.Address, "ramps")
		}
	}
	for _, name := range presets.Names() {
		fmt.Println("preset", name)
	}
	for i, name := range node.Stems() {
		fmt.Printf("stem %d\t%s\n", i+1, name)
	}
	compatListNames("layout", dsp.ParseLayout)
	compatListNames("format", wav.ParseFormat)
	os.Exit(0)
}

func compatListCommand(cmd *cobra.Command) {
	var required []string
	for _, flags := range []*pflag.FlagSet{cmd.LocalFlags(), cmd.InheritedFlags()} {
		flags.VisitAll(func(f *pflag.Flag) {
			fmt.Printf("flag %s --%s\t%s, default %q\n", cmd.CommandPath(), f.Name, f.Value.Type(), f.DefValue)
			if f.Shorthand != "" {
				fmt.Printf("flag %s -%s\t--%s\n", cmd.CommandPath(), f.Shorthand, f.Name)
			}
			if f.Annotations[cobra.BashCompOneRequiredFlag] != nil {
				required = append(required, f.Name)
			}
		})
	}
	fmt.Printf("command %s\trequires %v\n", cmd.CommandPath(), required)
	for _, sub := range cmd.Commands() {
		compatListCommand(sub)
	}
}

func compatListNames[T interface {
	~uint8
	String() string
}](kind string, parse func(string) (T, error)) {
	for value := T(0); ; value++ {
		if parsed, err := compatParse(value, parse); err != nil || parsed != value {
			return
		}
		fmt.Println(kind, value)
	}
}

// compatParse allows for a String that panics past the last name.
func compatParse[T fmt.Stringer](value T, parse func(string) (T, error)) (parsed T, err error) {
	defer func() {
		if recover() != nil {
			err = os.ErrInvalid
		}
	}()
	return parse(value.String())
}
