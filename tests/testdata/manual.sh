# shellcheck shell=bash
# The commands that the manual may show, for manual_commands_test.go. Any other is not found.
# ZAWA is the program, CLONE the source, and OSC_PORT and WEB_PORT those of a running zawa.
tools=$PATH
# shellcheck disable=SC2123
PATH=/nowhere
real() { PATH=$tools command "$@"; }

# Later flags win, so sounds are cut short, and play keeps to null and to free ports on loopback.
zawa() {
	local more=()
	case $1 in
	render) more=(--duration 0.5 --rate 22050) ;;
	play) more=(--duration 0.1 --device null --midi off --osc 127.0.0.1:0 --web 127.0.0.1:0) ;;
	fit) [[ -e $2 ]] || knock "$2" ;;
	esac
	real "$ZAWA" "$@" "${more[@]}"
}
function bin/zawa { zawa "$@"; }

# knock stands for the reader's recording.
knock() {
	echo '0 /strike' >knock.txt
	zawa render --set wind/strength=0 --set strike/body=woodblock --score knock.txt -o - | real ffmpeg -v error -i - "$1"
}

oscsend() { [[ $1:$2 == 127.0.0.1:9292 ]] && real oscsend "$1" "$OSC_PORT" "${@:3}"; }
curl() { [[ $1 == http://127.0.0.1:8080/* ]] && real curl --silent --fail --noproxy '*' "${1/8080/$WEB_PORT}"; }
cp() { real cp "${@/#\/usr\/share\/doc\/zawa/$CLONE}"; }
mkdir() { real mkdir "$@"; }

# The service plays with the flags that it was given.
systemctl() {
	local flags
	read -ra flags < <(real sed -n 's/^ZAWA_FLAGS=//p' ~/.config/zawa/service.env)
	(cd ~ && zawa play "${flags[@]}")
}

# Builds, tests and benchmarks take minutes, so it is only checked that what they name is there.
make() {
	real make --dry-run -C "$CLONE" "$@" >/dev/null
	local flags
	read -ra flags <<<"${2:-}"
	[[ $1 != run ]] || zawa play "${flags[@]#ARGS=}"
}
go() {
	local folder=$CLONE
	for ((i = 1; i <= $#; i++)); do
		local next=$((i + 1))
		case ${!i} in
		-C) folder=$CLONE/${!next} ;;
		./*) [[ -d $folder/${!i%...} ]] || return ;;
		-run | -bench) [[ ${!next} == '^$' ]] || real grep -rqE --include='*_test.go' "^func (Test|Benchmark)\w*(${!next})" "$folder" || return ;;
		esac
	done
}
function docs/scaling.py { [[ -x $CLONE/docs/scaling.py ]]; }

# These would change the machine, or need a DAW.
for name in sudo pacman loginctl journalctl jack_connect jack_disconnect; do eval "$name() { :; }"; done
