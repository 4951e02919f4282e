package main

import (
	"github.com/spf13/cobra"

	"zawa/internal/hosted"
)

func hostedCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "hosted",
		Short:  "Play for the plug-in or libzawa, which run this themselves",
		Hidden: true,
		RunE:   func(cmd *cobra.Command, args []string) error { return hosted.Serve(args, warner(cmd)) },
	}
}
