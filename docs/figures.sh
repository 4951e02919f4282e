#!/usr/bin/env bash
# Makes the spectrograms and the example sounds of the docs. It needs bin/zawa and ffmpeg; `make figures` sees to both.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
mkdir -p docs/images/sound docs/sounds

# draw NAME FLAGS…
draw() {
	bin/zawa render -o "$scratch/$1.wav" "${@:2}"
	bin/zawa spectrogram "$scratch/$1.wav" --title "$1" -o "docs/images/sound/$1.png"
}

for preset in $(bin/zawa presets | cut -d' ' -f1); do
	draw "$preset" --preset "$preset" --duration 10
done
draw bare --set tree/leaves_per_edge=0 --set wind/strength=20 --duration 10
draw shake --preset shrub --score examples/scores/shake.txt --duration 6

# cue NAME MESSAGES FLAGS…
cue() {
	printf '%b' "$2" >"$scratch/$1.txt"
	draw "$1" --score "$scratch/$1.txt" --set wind/strength=0 "${@:3}"
}
no_wind=(--set mix/collision=0 --set mix/friction=0 --set mix/whistle=0)
draw passing-storm --preset storm --score examples/scores/passing-storm.txt --duration 2:00
draw creak --preset winter "${no_wind[@]}" --set mix/strike=0 --duration 10
cue shower '0 /rain/rate 20\n8 /rain/rate 0\n15 /strike 1' "${no_wind[@]}" --duration 20
cue break '0.1 /break 0.9' --preset oak --duration 4
cue tumble '0.1 /drop 1' --set drop/object=bar --set drop/ground=stone --duration 2.5
cue echo '0.1 /strike 1' --preset forest --set space/echo=1 "${no_wind[@]}" --duration 1.5
ffmpeg -nostdin -v error -y -i "$scratch/passing-storm.wav" -b:a 128k -bitexact docs/sounds/passing-storm.mp3

n=0
for species in cherry zelkova oak azalea poplar pine bamboo; do
	bin/zawa tree --preset $species --set tree/age=22 -o "$scratch/tree$((n += 1)).png"
done
ffmpeg -nostdin -v error -y -reinit_filter 0 -i "$scratch/tree%d.png" -update 1 -q:v 7 -bitexact -vf \
	'scale=400:400:force_original_aspect_ratio=decrease:eval=frame,pad=400:410:-1:oh-ih:white:eval=frame,tile=4x2:color=white' docs/images/species.jpg

for name in broadleaf aspen pine palm bare shake forest; do
	ffmpeg -nostdin -v error -y -i "$scratch/$name.wav" -t 8 -af afade=t=out:st=7.5:d=0.5 -b:a 128k -bitexact "docs/sounds/$name.mp3"
done
