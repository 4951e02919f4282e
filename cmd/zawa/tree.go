package main

import (
	"fmt"
	"image/png"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"zawa/internal/atomicfile"
	"zawa/internal/mesh"
	"zawa/node"
	"zawa/physics"
)

const treePictureSide = 1000 // pixels

type treeWriter func(io.Writer, *physics.Shape, mesh.Foliage) error

// treeWriters are by the file's extension.
var treeWriters = map[string]treeWriter{
	".obj":  mesh.WriteOBJ,
	".json": func(w io.Writer, s *physics.Shape, _ mesh.Foliage) error { return mesh.WriteJSON(w, s) },
	".png": func(w io.Writer, s *physics.Shape, f mesh.Foliage) error {
		return png.Encode(w, mesh.Picture(s, f, treePictureSide))
	},
}

type treeFlags struct {
	sceneFlags
	json   bool
	output string
}

func treeCommand() *cobra.Command {
	var flags treeFlags
	cmd := &cobra.Command{
		Use:   "tree",
		Short: "Export the shape of a scene's tree, so that a game can show what it hears",
		Long: "Export the shape of a scene's tree. The same preset, settings and seed give the tree that play\n" +
			"and render sound. With neither --json nor -o, print its size.",
		Example: "  zawa tree --preset cherry -o cherry.obj\n" +
			"  zawa tree --preset oak --set tree/age=12 --seed 7 -o oak.png",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return flags.run(cmd) },
	}
	flags.register(cmd)
	cmd.Flags().BoolVar(&flags.json, "json", false, "print the segments and leaves as JSON")
	cmd.Flags().StringVarP(&flags.output, "output", "o", "", "write a `FILE`: a mesh (.obj), a picture (.png) or .json")
	return cmd
}

func (f *treeFlags) run(cmd *cobra.Command) error {
	write := treeWriters[strings.ToLower(filepath.Ext(f.output))]
	if write == nil && cmd.Flags().Changed("output") {
		return usagef("-o takes a file that ends in .obj, .png or .json, not %q", f.output)
	}
	if err := checkWritable(f.output); err != nil {
		return err
	}
	preset, err := f.load()
	if err != nil {
		return err
	}
	leaf, err := node.Leaf(preset)
	if err != nil {
		return err
	}
	shape, err := node.Shape(preset, f.seed)
	if err != nil {
		return err
	}
	if write != nil {
		if err := saveTree(f.output, write, shape, mesh.FoliageOf(leaf)); err != nil {
			return err
		}
		fmt.Fprintf(cmd.ErrOrStderr(), "%s: %s\n", f.output, treeSize(shape))
	}
	switch {
	case f.json:
		err = mesh.WriteJSON(cmd.OutOrStdout(), shape)
	case write == nil:
		_, err = fmt.Fprintln(cmd.OutOrStdout(), treeSize(shape))
	}
	return err
}

func saveTree(path string, write treeWriter, shape *physics.Shape, foliage mesh.Foliage) error {
	file, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	defer file.Discard()
	if err := write(file, shape, foliage); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return file.Commit()
}

func treeSize(s *physics.Shape) string {
	var height, reach float64
	for _, seg := range s.Segments {
		height, reach = max(height, seg.To.Y), max(reach, math.Hypot(seg.To.X, seg.To.Z))
	}
	return fmt.Sprintf("%d leaves, %d segments, %.1f m tall, %.1f m wide", len(s.Leaves), len(s.Segments), height, 2*reach)
}
