package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"zawa/presets"
)

func presetsCommand() *cobra.Command {
	var dir string
	cmd := &cobra.Command{
		Use:       "presets [NAME]",
		Short:     "List the built-in presets, or print one as TOML to start from",
		Example:   "  zawa presets poplar > mine.toml\n  zawa play --preset mine.toml",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: presets.Names(),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				warnOfFolder(cmd, presets.Folder(dir))
				return listPresets(cmd.OutOrStdout(), presets.Folder(dir))
			}
			source, err := presets.Source(args[0])
			if err != nil && presets.Folder(dir).Check(args[0]) == nil {
				return usagef("%q is not built in; open its file in %s", args[0], dir)
			} else if err != nil {
				return usageError{err}
			}
			_, err = cmd.OutOrStdout().Write(source)
			return err
		},
	}
	cmd.Flags().StringVar(&dir, "presets", "", "also list the presets and bodies in the folder `DIR`")
	return cmd
}

func warnOfFolder(cmd *cobra.Command, folder presets.Folder, inUse ...string) {
	for _, warning := range folder.Warnings(inUse...) {
		warner(cmd)(warning)
	}
}

func listPresets(out io.Writer, folder presets.Folder) error {
	columns := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, name := range presets.Names() {
		source, err := presets.Source(name)
		if err != nil {
			return err
		}
		comment, _, _ := strings.Cut(string(source), "\n")
		fmt.Fprintf(columns, "%s\t%s\n", name, strings.TrimLeft(comment, "# "))
	}
	for _, name := range folder.Own() {
		fmt.Fprintf(columns, "%s\tA preset in %s.\n", name, folder)
	}
	for _, name := range folder.Bodies()[len(presets.Bodies()):] {
		fmt.Fprintf(columns, "%s\tA body in %s.\n", name, folder)
	}
	return columns.Flush()
}
