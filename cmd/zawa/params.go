package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"zawa/node"
)

//go:generate go test -run TestControlsPageIsFresh -update

func paramsCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "params",
		Short: "List every address, with its range, default and CC",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if asJSON {
				return printParamsJSON(cmd.OutOrStdout())
			}
			return printParams(cmd.OutOrStdout())
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func printParams(out io.Writer) error {
	columns := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(columns, "ADDRESS\tDEFAULT\tCC\tTAKES")
	for _, p := range node.Params() {
		fmt.Fprintf(columns, "%s\t%s\t%s\t%s\n\t\t\t  %s\n", p.Address, describeDefault(p), describeCC(p), describeFields(p), p.Help)
	}
	if err := columns.Flush(); err != nil {
		return err
	}
	_, err := fmt.Fprintln(out, "\nEvery parameter of one number also has a twin under /norm, which takes 0 to 1 on its curve: /norm/wind/strength.")
	return err
}

func describeDefault(p node.Param) string {
	words := make([]string, len(p.Default))
	for i, arg := range p.Default {
		words[i] = arg.String()
		if x, ok := arg.Number(); ok {
			words[i] = decimal(x)
		}
	}
	return strings.Join(words, " ")
}

func describeCC(p node.Param) string {
	if p.CC == 0 {
		return ""
	}
	return strconv.Itoa(p.CC)
}

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// describeFields gives a number's range and curve, a text's choices, or the arguments of anything else.
func describeFields(p node.Param) string {
	switch first := p.Fields[0]; p.Type {
	case node.TypeNumber:
		return describeRange(first) + ", " + string(first.Curve)
	case node.TypeInteger:
		return describeRange(first) + ", whole"
	case node.TypeText:
		if len(p.Fields) == 1 {
			return strings.Join(first.Choices, ", ")
		}
	}
	var ranges []string
	for i, f := range p.Fields {
		switch last := len(ranges) - 1; {
		case f.Type == node.TypeText || f.Name == "value": // which has the range of the address before it
		case last >= 0 && describeRange(p.Fields[i-1]) == describeRange(f):
		default:
			ranges = append(ranges, describeRange(f))
		}
	}
	if ranges == nil {
		return p.Usage()
	}
	return p.Usage() + ": " + strings.Join(ranges, "; ")
}

func describeRange(f node.Field) string {
	return strings.TrimSpace(decimal(f.Min) + " to " + decimal(f.Max) + " " + f.Unit)
}

// paramJSON has the unit and range of the first argument. What does not apply is null.
type paramJSON struct {
	Address string    `json:"address"`
	Type    node.Type `json:"type"`
	rangeJSON
	Default any       `json:"default"`
	CC      *int      `json:"cc"`
	Help    string    `json:"help"`
	Args    []argJSON `json:"args"`
}

type argJSON struct {
	Name string    `json:"name"`
	Type node.Type `json:"type"`
	rangeJSON
	Optional bool `json:"optional"`
}

type rangeJSON struct {
	Unit    string     `json:"unit"`
	Min     *float64   `json:"min"`
	Max     *float64   `json:"max"`
	Curve   node.Curve `json:"curve,omitempty"`
	Choices []string   `json:"choices,omitempty"`
}

func rangeOf(f node.Field) rangeJSON {
	if f.Type == node.TypeText {
		return rangeJSON{Choices: f.Choices}
	}
	return rangeJSON{Unit: f.Unit, Min: &f.Min, Max: &f.Max, Curve: f.Curve}
}

func printParamsJSON(out io.Writer) error {
	var list []paramJSON
	for _, p := range node.Params() {
		one := paramJSON{Address: p.Address, Type: p.Type, rangeJSON: rangeOf(p.Fields[0]), Default: p.Default, Help: p.Help}
		if len(p.Default) == 1 {
			one.Default = p.Default[0]
		}
		if p.CC != 0 {
			one.CC = &p.CC
		}
		for _, f := range p.Fields {
			one.Args = append(one.Args, argJSON{f.Name, f.Type, rangeOf(f), f.Optional})
		}
		list = append(list, one)
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(list)
}
