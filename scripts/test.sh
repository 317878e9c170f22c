#!/usr/bin/env bash
# Installs what the tests need, then runs the linters, the type checker and all tests.
# It needs Go and Node.js. Arguments go to `go test`.
set -euo pipefail
cd "$(dirname "$0")/.."

lint_version=v2.15.0
lint=.tools/golangci-lint-$lint_version/golangci-lint
# Go's own limit of 10 minutes a package fails a slow or busy machine. This one only ends a hang.
time_limit=90m

# The tools and the tests have small heaps, which Go would otherwise collect all the time.
export GOGC=400

step() { printf '\n== %s (%d s)\n' "$1" "$SECONDS"; }

has_chromium() {
	for name in "${CHROMIUM:-}" chromium chromium-browser google-chrome chrome \
		"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"; do
		command -v "$name" >/dev/null && return
	done
	return 1
}

install_packages() {
	local packages=() sudo=sudo
	has_chromium || packages+=(chromium fonts-dejavu-core)
	command -v python3 >/dev/null || packages+=(python3)
	command -v cc >/dev/null || packages+=(gcc libc6-dev) # for the race detector
	[ ${#packages[@]} -gt 0 ] || return 0
	if ! command -v apt-get >/dev/null; then
		echo "Install these, then run this script again: ${packages[*]}" >&2
		return 1
	fi
	[ "$(id -u)" != 0 ] || sudo=
	$sudo apt-get update -qq
	$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${packages[@]}" >/dev/null
}

step "Installing"
install_packages &
packages=$!
npm ci --no-audit --no-fund --loglevel=error
[ -x "$lint" ] || GOBIN="$PWD/$(dirname "$lint")" go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$lint_version"
wait "$packages"

step "Generated and vendored files"
generated() { cksum templates/*_templ.go; }
before=$(generated)
go tool templ generate -log-level warn
if [ "$before" != "$(generated)" ]; then
	echo "The templ output was stale. It is now regenerated: commit it." >&2
	exit 1
fi
cmp node_modules/plotly.js-strict-dist-min/plotly-strict.min.js static/vendor/plotly-strict.min.js
go mod tidy -diff

step "Linters and types"
"$lint" run ./...
npx biome ci --error-on-warnings .
npx tsc --checkJs -p .

step "Tests"
# The tests in e2e take longest and often wait, so all the others run beside them.
# No cached results: they build the program, which Go's cache cannot see.
# The program that they run keeps its own rule for garbage.
CI=true GOGC='' go test -count=1 -timeout "$time_limit" "$@" ./e2e &
outside=$!
failed=0
# The linters have vetted the code already.
go list ./... | grep -v '/e2e$' | CI=true xargs go test -vet=off -count=1 -timeout "$time_limit" "$@" || failed=1

step "Tests with the race detector"
# A score has no second goroutine, and takes ten times as long here.
go test -race -vet=off -skip KeepsItsScore -timeout "$time_limit" "$@" ./internal/solve ./internal/crew ./internal/run ./internal/store ./internal/simulator ./web || failed=1

step "Waiting for the tests in e2e"
wait "$outside" || failed=1
[ "$failed" = 0 ] || exit 1

step "All passed"
