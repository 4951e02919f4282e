package presets

// FormatPreset returns the TOML that Folder.Save would write.
func FormatPreset(p *Preset) []byte { return formatPreset(p) }

// ParsePreset is Load for the text of a file. The files that it names are counted from that path.
func ParsePreset(path string, data []byte) (*Preset, error) {
	return (&presetLoader{open: []string{path}}).parse(path, data)
}
