#compdef cachenet
# Completion of cachenet for zsh.

_cachenet() {
	local program=${(Q)words[1]} line outcome=1
	local -a reply whole open
	reply=("${(@f)$(${program/#\~\//$HOME/} __complete -- "${(@Q)words[2,CURRENT-1]}" "${(Q)PREFIX}" 2>/dev/null)}")

	# List only what follows the last = or comma.
	local typed=${(Q)PREFIX} kept
	if [[ $reply[1] == (files|folders) ]]; then
		compset -P '*='
	else
		compset -P '*[=,]'
	fi
	kept=${typed%"${(Q)PREFIX}"}
	for line in "${(@)reply[2,-1]}"; do
		line=${line#"$kept"}
		if [[ $line == *=$'\t'* ]]; then
			open+=("${line/$'\t'/:}")
		else
			whole+=("${${line%$'\t'}/$'\t'/:}")
		fi
	done
	_describe value whole -r , -- open -S '' && outcome=0
	case $reply[1] in
	files) _files && outcome=0 ;;
	folders) _files -/ && outcome=0 ;;
	esac
	return outcome
}

# It is either loaded from $fpath on first use, or sourced.
if [[ $funcstack[1] == _cachenet ]]; then
	_cachenet "$@"
else
	compdef _cachenet cachenet
fi
