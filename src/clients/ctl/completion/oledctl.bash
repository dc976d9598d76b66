# shellcheck shell=bash
# Completion for oledctl(1), which works out the candidates itself.

_oledctl() {
	local line=${COMP_LINE:0:COMP_POINT} words typed kept
	# Not COMP_WORDS, which is also split at ":" and "=". Without -r, "\ " stays in its word.
	# shellcheck disable=SC2162
	read -a words <<<"$line"
	if [[ $line == *[^\\][[:space:]] ]]; then
		words+=("")
	fi
	typed=${words[-1]}
	if [[ $typed == --*=* ]]; then
		words[-1]=${typed%%=*}
		typed=${typed#*=}
		words+=("$typed")
	fi

	mapfile -t COMPREPLY < <("${1/#\~\//$HOME/}" --complete "${words[@]:1}" 2>/dev/null)
	if [[ ${COMPREPLY[0]-} == :files ]]; then
		COMPREPLY=()
		compopt -o default
	elif [[ $typed == *:* && $COMP_WORDBREAKS == *:* ]]; then
		kept=${typed%:*}:
		COMPREPLY=("${COMPREPLY[@]#"$kept"}")
	fi
}

complete -F _oledctl oledctl
