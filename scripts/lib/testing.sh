# shellcheck shell=sh
# Building, and counting results, for the test scripts. Sourced from the top of the tree.

# Debian's packages are for the system's Python, whichever one comes first in $PATH.
PYTHON=/usr/bin/python3
passed=0
failed=0
skipped=0

# The store's crash tests take longer than all other unit tests together, and the order of system
# calls is the same in every build. scripts/test alone runs them.
export CRITERION_TEST_PATTERN='!(crash/*)'

# build DIR [MESON OPTION...]: shows the output only if it fails.
build() {
	directory=$1
	shift
	[ ! -f "$directory/build.ninja" ] || set -- --reconfigure "$@"
	mkdir -p "$directory"
	echo "Building in $directory" >&2
	if ! { meson setup "$@" "$directory" && ninja -C "$directory"; } >"$directory/build.log" 2>&1; then
		grep -v '^\[[0-9]*/' "$directory/build.log" >&2
		return 1
	fi
}

# At -O1, which compiles in two thirds of the time. The other builds have the warnings of -O2.
build_sanitized() {
	CC=gcc build "$1" -Dwerror=true -Dauto_features=enabled -Doptimization=1 -Db_sanitize="$2"
}

# As users have it, for the checks that a sanitizer would spoil or only slow down.
build_plain() {
	CC=gcc build build-plain -Dwerror=true -Dauto_features=enabled -Ddebug=false -Dtests=enabled
}

# check TITLE COMMAND...: one step, which counts as one test.
check() {
	echo "== $1"
	shift
	if "$@"; then passed=$((passed + 1)); else failed=$((failed + 1)); fi
}

# add_totals STATUS PASSED FAILED SKIPPED: a runner that failed, or ran nothing, is a failure.
add_totals() {
	passed=$((passed + $2))
	failed=$((failed + $3))
	skipped=$((skipped + $4))
	if [ "$3" = 0 ] && { [ "$1" != 0 ] || [ "$2" = 0 ]; }; then failed=$((failed + 1)); fi
}

# count WORD TEXT: the number before WORD, or 0.
count() {
	printf ' %s\n' "$2" | sed -n "s/.*[ =]\([0-9][0-9]*\) $1.*/\1/p" | grep . || echo 0
}

# add_last_line STATUS FILE: for output whose last line is like "3 passed, 1 failed".
add_last_line() {
	last=$(tail -n 1 "$2")
	add_totals "$1" "$(count passed "$last")" \
		"$(($(count failed "$last") + $(count error "$last")))" "$(count skipped "$last")"
}

# run_counted FILE COMMAND...: shows the output, keeps it in FILE, and adds its last line.
run_counted() {
	output=$1
	shift
	{ "$@" 2>&1 && echo 0 >"$output.status" || echo 1 >"$output.status"; } | tee "$output"
	add_last_line "$(cat "$output.status")" "$output"
	rm "$output.status"
}

# refuse_unlisted_skips DIR LINES: under CI, each of these skips that tests/expected-skips does not
# allow in that build is a failure.
refuse_unlisted_skips() {
	[ "${CI:-}" = true ] && [ -n "$2" ] || return 0
	while read -r skip; do
		is_expected_skip "$1" "$skip" && continue
		echo "Skipped, and not in tests/expected-skips: $skip"
		failed=$((failed + 1))
	done <<-END
		$2
	END
}

is_expected_skip() {
	while read -r place words; do
		# shellcheck disable=SC2254 # the place is a pattern
		case $1 in
		$place) case $2 in *"$words"*) return 0 ;; esac ;;
		esac
	done <tests/expected-skips
	return 1
}

# add_unit_results DIR STATUS: of the last `meson test` there.
add_unit_results() {
	log=$1/meson-logs/testlog.txt
	# Criterion reports skips in a file, and the runner in tests/cross on its output.
	skips=$(grep -ahs '^ok .* # SKIP' "$1"/tests/*.tap "$log" || true)
	# shellcheck disable=SC2046 # two numbers
	add_totals "$2" $(sed -n 's/.*Synthesis: Tested: [0-9]* | Passing: \([0-9]*\) | Failing: \([0-9]*\).*/\1 \2/p' \
		"$log" | awk '{ p += $1; f += $2 } END { print p + 0, f + 0 }') "$(echo "$skips" | grep -c .)"
	refuse_unlisted_skips "$1" "$skips"
}

# run_unit_tests DIR [FOLDER...]
run_unit_tests() {
	directory=$1
	shift
	echo "== Unit tests in $directory${1:+: $*}"
	rm -f "$directory"/tests/*.tap
	status=0
	meson test -C "$directory" --no-rebuild --print-errorlogs "$@" || status=1
	add_unit_results "$directory" $status
}

# run_pytest DIR ARGUMENT...: on the programs of that build.
run_pytest() {
	directory=$1
	shift
	run_counted "$directory/pytest.log" env OLEDD_BUILD="$directory" "$PYTHON" -B -m pytest -q -rfEs \
		-p no:cacheprovider --color=no "$@"
	refuse_unlisted_skips "$directory" "$(grep -a '^SKIPPED ' "$directory/pytest.log" || true)"
}

# run_integration_tests DIR [PYTEST ARGUMENT...]
run_integration_tests() {
	directory=$1
	shift
	echo "== Integration tests on $directory: $*"
	run_pytest "$directory" tests/integration "$@"
}

finish() {
	if [ "$skipped" = 0 ]; then
		echo "$passed passed, $failed failed"
	else
		echo "$passed passed, $failed failed, $skipped skipped"
	fi
	[ "$failed" = 0 ]
}

export UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1
