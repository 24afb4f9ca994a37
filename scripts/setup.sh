# shellcheck shell=bash
# Sourced by the other scripts. Each `need_*` installs one thing if it is missing, and says so first.
# Tools go in a cache outside the checkout, so that a second clone reuses them.

set -euo pipefail
# A relative folder is meant from where the script was called.
if [[ ${CARGO_TARGET_DIR:-/} != /* ]]; then CARGO_TARGET_DIR=$PWD/$CARGO_TARGET_DIR; fi
cd "$(dirname "${BASH_SOURCE[0]}")/.."

TRUNK_VERSION=0.21.14
WASM=wasm32-unknown-unknown
CACHE=${PHASE_ZERO_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/phase-zero}
PATH=$CACHE/tools/bin:$CACHE/node/node_modules/.bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin

# By convention any text in NO_COLOR switches colour off, but Trunk stops unless it is "true" or "false".
if [ -n "${NO_COLOR:-}" ]; then NO_COLOR=true; else unset NO_COLOR; fi

say() { printf '==> %s\n' "$*" >&2; }
fail() { say "$*"; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }
as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

# Runs a command for at most $1 seconds; macOS has no `timeout`.
within() { perl -e 'alarm shift; exec @ARGV or exit 127' "$@"; }

apt_install() {
  say "Installing with apt: $*"
  as_root apt-get update -q
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -q -y --no-install-recommends "$@"
}

# Installs the command $1 from Homebrew's package $2, or from the Debian packages that follow.
need_command() {
  have "$1" && return
  if have apt-get; then
    apt_install "${@:3}"
  elif have brew && [ -n "$2" ]; then
    say "Installing with Homebrew: $2"
    brew install "$2"
  else
    fail "Please install $1, then run this again."
  fi
}

rust_is_recent() {
  local wanted found
  wanted=$(sed -n 's/^rust-version = "1\.\([0-9]*\).*/\1/p' Cargo.toml)
  found=$(rustc --version 2>/dev/null | cut -d. -f2)
  [ "${found:-0}" -ge "$wanted" ]
}

wasm_library() { echo "$(rustc --print sysroot)/lib/rustlib/$WASM/lib"; }

rust_is_ready() {
  rust_is_recent && compgen -G "$(wasm_library)/libstd-*.rlib" >/dev/null &&
    cargo clippy --version >/dev/null 2>&1 && cargo fmt --version >/dev/null 2>&1
}

rust_from_rustup() {
  PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
  if ! have rustup; then
    need_command curl curl curl ca-certificates
    say "Installing rustup and stable Rust in your home folder"
    curl --proto '=https' -sSf --max-time 60 https://sh.rustup.rs | sh -s -- -y --no-modify-path || return
  fi
  if ! rust_is_recent; then
    say "Installing the latest stable Rust with rustup"
    within 600 rustup toolchain install stable || return
    export RUSTUP_TOOLCHAIN=stable
  fi
  rust_is_ready && return
  say "Adding the $WASM target, clippy and rustfmt with rustup"
  within 180 rustup target add "$WASM" && within 180 rustup component add clippy rustfmt && rust_is_ready
}

# Debian's compiler must come before rustup's, without the rest of /usr/bin coming too.
use_debian_rust() {
  mkdir -p "$CACHE/debian"
  for tool in cargo cargo-clippy cargo-fmt clippy-driver rustc rustdoc rustfmt; do
    ln -sf "/usr/bin/$tool" "$CACHE/debian/$tool"
  done
  PATH=$CACHE/debian:$PATH
}

# Debian packages a recent compiler and its library's source, but no library built for wasm32.
rust_from_debian() {
  have apt-get || fail "rustup could not install Rust with the $WASM target. Please install it, then run this again."
  apt_install rustc-web cargo-web rust-web-src rust-web-llvm rust-web-clippy rustfmt-web
  use_debian_rust
  # Without this package, rust-lld is a dangling link.
  apt_install "lld-$(rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')"
  say "Building the standard library for $WASM, into $(wasm_library)"
  local scratch
  scratch=$(mktemp -d)
  cargo init -q --lib --vcs none --name empty "$scratch"
  (cd "$scratch" && RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
    cargo build --release -Zbuild-std=std,panic_abort --target "$WASM" --target-dir built)
  as_root mkdir -p "$(wasm_library)"
  as_root find "$scratch/built/$WASM/release/deps" \( -name '*.rlib' -o -name '*.rmeta' \) ! -name 'libempty-*' \
    -exec cp {} "$(wasm_library)" \;
  rm -rf "$scratch"
}

# PHASE_ZERO_RUST=debian skips rustup.
need_rust() {
  need_command cc "" build-essential
  if [ "${PHASE_ZERO_RUST:-}" != debian ] && rust_is_ready; then return; fi
  if [ -d "$CACHE/debian" ] && (use_debian_rust && rust_is_ready); then
    use_debian_rust
  elif [ "${PHASE_ZERO_RUST:-}" = debian ] || ! rust_from_rustup; then
    rust_from_debian
  fi
}

# Builds the command $1 at version $2 from the crate that follows. Unoptimised is minutes quicker.
need_cargo_tool() {
  [ "$("$1" --version 2>/dev/null)" = "$1 $2" ] && return
  say "Building $1 $2 into $CACHE/tools; this takes a few minutes, once"
  CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off \
    cargo install --force --root "$CACHE/tools" --bin "$1" --version "$2" "${@:3}"
}

# Takes a ready-made Trunk from conda-forge if a package manager for it is at hand. Building it takes minutes.
need_trunk() {
  local manager
  for manager in micromamba mamba conda; do
    if [ "$(trunk --version 2>/dev/null)" != "trunk $TRUNK_VERSION" ] && have "$manager"; then
      say "Installing Trunk $TRUNK_VERSION from conda-forge with $manager, into $CACHE/trunk"
      rm -rf "${CACHE:?}/trunk"
      mkdir -p "$CACHE/tools/bin"
      if within 180 "$manager" create -q -y -p "$CACHE/trunk" --override-channels -c conda-forge "trunk=$TRUNK_VERSION" >&2; then
        ln -sf "$CACHE/trunk/bin/trunk" "$CACHE/tools/bin/trunk"
        hash -r
      fi
    fi
  done
  need_cargo_tool trunk "$TRUNK_VERSION" --locked trunk
}

need_site_tools() {
  need_rust
  need_trunk
  # The program wasm-bindgen must have the same version as the crate.
  need_cargo_tool wasm-bindgen "$(sed -n 's/^wasm-bindgen = "=\(.*\)"/\1/p' Cargo.toml)" wasm-bindgen-cli
  cargo fetch --locked
  # A hook in Trunk.toml builds and runs the writer of the manual, without the network.
  cargo fetch --locked --manifest-path scripts/manual/Cargo.toml
}

# Prints index.html with its paths changed to suit a copy in a folder within target/.
page_in_target() {
  sed -e 's|rel="copy-[a-z]*" href="|&../../|' -e 's|rel="rust"|& href="../../Cargo.toml"|' index.html
}

# Installs the site's tools, and meanwhile compiles the programs that the HTML file $1 names. Trunk would
# compile one program at a time, and most of that work uses one core.
compile_programs() {
  need_rust
  cargo fetch --locked
  local workers=() jobs=() worker job status=0
  while read -r worker; do workers+=(--bin "$worker"); done < <(sed -n 's/.*data-bin="\(worker-[a-z]*\)".*/\1/p' "$1")
  cargo build --locked --offline --target "$WASM" --profile worker --features worker "${workers[@]}" &
  jobs+=($!)
  cargo build --locked --offline --target "$WASM" --profile page --features page --bin app &
  jobs+=($!)
  # The tools are needed last, so they take only the time that the compiler leaves.
  nice bash -c '. scripts/setup.sh; need_site_tools' &
  jobs+=($!)
  for job in "${jobs[@]}"; do wait "$job" || status=1; done
  return $status
}

need_node_packages() {
  need_command npm node nodejs npm
  if [ "$(node -p 'parseInt(process.versions.node)')" -lt 20 ]; then
    say "Installing Node.js 22 into $CACHE/node"
    npm install --prefix "$CACHE/node" node@22
    hash -r
  fi
  if ! cmp -s package-lock.json node_modules/.installed; then
    say "Installing the test tools of package.json into node_modules"
    npm ci --no-audit --no-fund
    cp package-lock.json node_modules/.installed
  fi
}

# Sets CHROMIUM to a browser on this machine. Playwright downloads one only if there is none.
need_chromium() {
  [ -n "${CHROMIUM:-}" ] && return
  if ! have chromium && ! have google-chrome && grep -qs '^ID=debian' /etc/os-release; then
    apt_install chromium fonts-dejavu-core
  fi
  CHROMIUM=$(command -v chromium || command -v google-chrome || true)
  export CHROMIUM
  if [ -z "$CHROMIUM" ]; then
    say "Installing Playwright's own Chromium, and the system libraries that it needs"
    npx playwright install --with-deps chromium
  fi
}

# Sets FIREFOX. The tests drive a stock Firefox, by WebDriver BiDi.
need_firefox() {
  local mac=/Applications/Firefox.app/Contents/MacOS/firefox
  if [ -z "${FIREFOX:-}" ] && ! have firefox-esr && ! have firefox && [ ! -x $mac ]; then
    if grep -qs '^ID=debian' /etc/os-release; then apt_install firefox-esr; else need_command firefox firefox firefox; fi
  fi
  FIREFOX=${FIREFOX:-$(command -v firefox-esr || command -v firefox || echo $mac)}
  export FIREFOX
}

# Sets WEBKIT_DRIVER to WebKitGTK's WebDriver, which needs Xvfb for a display. Without both, the WebKit tests are skipped.
need_webkit() {
  [ -n "${WEBKIT_DRIVER:-}" ] && return
  if ! { have WebKitWebDriver && have xvfb-run; } && have apt-get; then
    apt_install webkit2gtk-driver xvfb xauth
  fi
  if have WebKitWebDriver && have xvfb-run; then
    WEBKIT_DRIVER=$(command -v WebKitWebDriver)
    export WEBKIT_DRIVER
  else
    say "The WebKit tests will be skipped: they need WebKitWebDriver and xvfb-run, which only Linux has"
  fi
}

# Installs Python packages into an environment named $1 in the cache, and puts it on the PATH.
need_python() {
  local home=$CACHE/$1
  if [ "$(cat "$home/installed" 2>/dev/null)" != "$*" ]; then
    need_command python3 python python3
    if ! python3 -c 'import ensurepip' 2>/dev/null; then apt_install python3-venv; fi
    say "Installing into $home: ${*:2}"
    python3 -m venv "$home"
    "$home/bin/pip" install -q "${@:2}"
    echo "$*" >"$home/installed"
  fi
  PATH=$home/bin:$PATH
}
