// Command zawa makes the sound of trees from their physics.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"zawa/internal/suggest"
)

// Exit statuses other than 0.
const (
	exitFailed = 1
	exitUsage  = 2
)

func main() {
	os.Exit(run(os.Args[1:]))
}

func run(args []string) int {
	root := rootCommand()
	root.SetArgs(args)
	started := false // whatever fails before a command starts is a fault of usage
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		started = err == nil
		return err
	}
	err := root.Execute()
	if err == nil {
		return 0
	}
	fmt.Fprintln(os.Stderr, "zawa:", strings.TrimSpace(err.Error()))
	if _, misused := errors.AsType[usageError](err); misused || !started {
		return exitUsage
	}
	return exitFailed
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "zawa",
		Short:         "The sound of trees, from their physics",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(suggestFlag)
	root.AddCommand(
		devicesCommand(),
		fitCommand(),
		hostedCommand(),
		manualCommand(),
		modesCommand(),
		paramsCommand(),
		playCommand(),
		presetsCommand(),
		renderCommand(),
		spectrogramCommand(),
		treeCommand(),
	)
	return root
}

// warner prints what does not stop a command.
func warner(cmd *cobra.Command) func(string) {
	return func(line string) { fmt.Fprintln(cmd.ErrOrStderr(), "zawa:", line) }
}

// usageError is a fault in how the program was called.
type usageError struct{ error }

func usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

func suggestFlag(cmd *cobra.Command, err error) error {
	if given, parser, failed := strings.Cut(err.Error(), "strconv.Parse"); failed {
		kind, _, _ := strings.Cut(parser, ":")
		wanted := map[string]string{"Uint": "a whole number from 0", "Int": "a whole number", "Bool": "true or false"}
		return errors.New(given + "expected " + cmp.Or(wanted[kind], "a number"))
	}
	name, unknown := strings.CutPrefix(err.Error(), "unknown flag: ")
	if !unknown {
		return err
	}
	var known []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { known = append(known, "--"+f.Name) })
	return suggest.Unknown("flag", name, known)
}
