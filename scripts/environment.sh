# Sourced by `run`, `test` and `build`, which set $root. Prints nothing to standard output.

# prepare NAME EXTRAS: make .venv if needed, and install the checkout into it.
prepare() {
    stamp="$root/.venv/.installed-$1"
    wanted="$root $(cksum <"$root/pyproject.toml")"
    is_prepared && return
    if [ -z "${PARETOSHOP_PREPARING:-}" ]; then
        # Several first runs may start at once: one installs while the others wait.
        PARETOSHOP_PREPARING=1 root=$root python3 -c '
import fcntl, subprocess, sys
with open(sys.argv[1]) as lock:
    fcntl.flock(lock, fcntl.LOCK_EX)
    sys.exit(subprocess.call(["sh", "-ec", ". \"$0\"; prepare \"$@\"", *sys.argv[1:]]))
' "$root/scripts/environment.sh" "$@" >&2 </dev/null
        return
    fi
    echo "Installing paretoshop into $root/.venv. This happens once."
    [ -x "$root/.venv/bin/pip" ] || python3 -m venv "$root/.venv"
    log="$root/.venv/install.log"
    if ! (cd "$root" && .venv/bin/python -m pip install --editable ".$2") >"$log" 2>&1; then
        tail -n 20 "$log"
        echo "The installation failed. All of pip's output is in $log."
        exit 1
    fi
    printf '%s\n' "$wanted" >"$stamp"
}

is_prepared() {
    [ -f "$stamp" ] && [ "$(cat "$stamp")" = "$wanted" ]
}
