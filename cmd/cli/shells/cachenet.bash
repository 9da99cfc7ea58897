# Completion of cachenet for bash 4.4 or later.

_cachenet() {
	local line=${COMP_LINE:0:COMP_POINT} words=() word
	# Bash splits at = and :, but pieces with no space between them are one word.
	for word in "${COMP_WORDS[@]:0:COMP_CWORD+1}"; do
		[[ ${#words[@]} == 0 || $line == [[:space:]]* ]] && words+=('')
		line=${line#"${line%%[![:space:]]*}"}
		words[-1]+=${line:0:${#word}}
		line=${line:${#word}}
	done
	words=("${words[@]//[\"\'\\]/}")

	local reply
	mapfile -t reply < <("${1/#\~\//$HOME/}" __complete -- "${words[@]:1}" 2>/dev/null)
	case ${reply[0]-} in
	files) mapfile -t COMPREPLY < <(compgen -f -- "$2") ;;
	folders) mapfile -t COMPREPLY < <(compgen -d -- "$2") ;;
	*) COMPREPLY=() ;;
	esac
	((${#COMPREPLY[@]})) && compopt -o filenames

	# It replaces only the last piece.
	local kept=${words[-1]%"${2//[\"\'\\]/}"}
	for word in "${reply[@]:1}"; do
		word=${word%%$'\t'*}
		COMPREPLY+=("${word#"$kept"}")
		[[ $word == *= ]] && compopt -o nospace
	done
	return 0
}

complete -F _cachenet cachenet
