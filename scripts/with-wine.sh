#!/bin/sh
# Runs a command whose Go tests are built for Windows and run in a private Wine prefix.
# Needs Debian's wine, wine64 and gcc-mingw-w64-x86-64-win32.
#
#   scripts/with-wine.sh go test ./internal/simulator -run Windows
set -eu

dir=$(mktemp -d)
export WINEPREFIX="$dir/prefix" WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=' LC_ALL=C.UTF-8
stop() {
	wineserver --kill || :
	wineserver --wait
	rm -rf "$dir"
}
trap stop EXIT
trap 'exit 1' INT TERM

# Wine's services start here, or they would hold a test's output open.
mkdir "$WINEPREFIX"
wineserver --persistent
wineboot --init </dev/null >"$dir/log" 2>&1

# Go's runtime needs this function, which Wine 8 lacks.
x86_64-w64-mingw32-gcc -shared -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" -x c - -ladvapi32 <<'END'
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) { return SystemFunction036(data, size); }
END

GOOS=windows GOFLAGS="${GOFLAGS:-} -exec=wine" "$@"
