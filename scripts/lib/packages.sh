# shellcheck shell=sh
# What the scripts need of Debian or Ubuntu. Sourced, not run.

# shellcheck disable=SC2034 # for the scripts that source this
BUILD_PACKAGES="gcc libc6-dev meson ninja-build pkg-config scdoc
	libgpiod-dev libsystemd-dev libpng-dev zlib1g-dev libinih-dev libjson-c-dev
	libfreetype-dev libgif-dev libjpeg-dev libwebp-dev libutf8proc-dev libzip-dev libexpat1-dev
	libharfbuzz-dev libfribidi-dev libfontconfig-dev libevdev-dev libmicrohttpd-dev libmosquitto-dev
	libqrencode-dev libxkbcommon-dev libx11-data fonts-dejavu-core fonts-noto-color-emoji"

# Apart, since it brings a desktop's libraries with it, which no cross build's sysroot should hold.
SVG_PACKAGES="librsvg2-dev"

# shellcheck disable=SC2034
TEST_PACKAGES="$BUILD_PACKAGES $SVG_PACKAGES libcriterion-dev
	python3 python3-pytest python3-pytest-xdist python3-pil python3-serial python3-openpyxl python3-jeepney
	python3-paho-mqtt python3-jinja2 python3-luma.oled
	dbus systemd socat zsh git graphviz openssl mosquitto ffmpeg zbar-tools
	fontconfig fonts-droid-fallback fonts-noto-core fonts-font-awesome xfonts-terminus"

# shellcheck disable=SC2034
LINT_PACKAGES="clang clang-format clang-tidy shellcheck pyflakes3 mypy"

is_installed() {
	dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

as_root() {
	if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# take_no_arguments ARGUMENT... <HELP: for a script that has only --help.
take_no_arguments() {
	case ${1:-} in
	'') ;;
	-h | --help) cat && exit 0 ;;
	*) cat >&2 && exit 2 ;;
	esac
}

# install_packages NAME...: installs those that are missing, and says so.
install_packages() {
	if ! command -v apt-get >/dev/null; then
		echo "No apt here: going on as if the equivalents of these were installed: $*" >&2
		return 0
	fi
	missing=
	for package in "$@"; do
		is_installed "$package" || missing="$missing $package"
	done
	[ -n "$missing" ] || return 0

	echo "Installing missing packages:$missing" >&2
	# One unreachable repository must not stop what the others can supply.
	as_root apt-get -qq update >&2 || true
	# shellcheck disable=SC2086 # a list of names
	as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600 \
		install -y --no-install-recommends $missing >/dev/null
}
