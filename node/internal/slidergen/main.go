// Command slidergen makes the plug-in's parameters from the table.
//
//	slidergen -listing FILE   adds the table's new rows and choices to the listing
//	slidergen -glue FOLDER    writes parameters.h and zawa.ttl, from which the plug-in is built
package main

import (
	"errors"
	"flag"
	"log"
	"os"
	"path/filepath"

	"zawa/internal/sliders"
)

//go:generate go run . -listing ../../../internal/sliders/listing.txt

func main() {
	listing, glue := flag.String("listing", "", "the `file` to update"), flag.String("glue", "", "the `folder` to write in")
	flag.Parse()
	log.SetFlags(0)
	if err := run(*listing, *glue); err != nil {
		log.Fatal("slidergen: ", err)
	}
}

func run(listing, glue string) error {
	controls, err := tableControls()
	if err != nil {
		return err
	}
	if listing != "" {
		grown, err := grow(sliders.All, controls)
		if err != nil {
			return err
		}
		return os.WriteFile(listing, []byte(grown.String()), 0o644)
	}
	listed, err := describe(sliders.All, controls)
	if err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(glue, "parameters.h"), header(listed), 0o644),
		os.WriteFile(filepath.Join(glue, "zawa.ttl"), turtle(listed), 0o644))
}
