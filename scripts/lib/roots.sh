# shellcheck shell=sh
# Debian root file systems, kept in a cache outside the tree. Sourced from the top of the tree,
# after packages.sh.

CACHE=${OLEDD_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/oledd}

# rerun_as_root ARGUMENT...
rerun_as_root() {
	[ "$(id -u)" != 0 ] || return 0
	echo "Making and entering Debian roots needs root: using sudo" >&2
	exec sudo --preserve-env=CI,OLEDD_CACHE,OLEDD_MIRROR,DEB_BUILD_OPTIONS "scripts/${0##*/}" "$@"
}

# Nothing on a host that is not Debian, which leaves the choice to mmdebstrap.
debian_mirror() {
	# shellcheck disable=SC2016 # apt's own syntax
	echo "${OLEDD_MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)}"
}

get_ready_for_roots() {
	install_packages mmdebstrap debian-archive-keyring
	# apt's lists may have been cleaned away, and with them the mirror.
	[ -n "$(debian_mirror)" ] || apt-get -qq update >&2 || true
}

# quietly LOG COMMAND...: shows the end of the output only if the command fails.
quietly() (
	log=$1
	shift
	"$@" >"$log" 2>&1 && exit
	tail -n 60 "$log" >&2
	echo "Failed; the whole output is in $log" >&2
	exit 1
)

# cached_root NAME SUITE MMDEBSTRAP_OPTION...: prints the root's path. It is made again when the
# options change, and only a finished one gets its name.
cached_root() (
	name=$1 suite=$2
	shift 2
	folder=$CACHE/$name-$suite.$(echo "$*" | sha256sum | cut -c 1-12)
	if [ ! -d "$folder" ]; then
		get_ready_for_roots
		echo "Making the $name root of $suite in $CACHE" >&2
		mkdir -p "$CACHE"
		rm -rf --one-file-system "$CACHE/$name-$suite".*
		# shellcheck disable=SC2046 # the mirror may be no word at all
		quietly "$CACHE/$name-$suite.log" unshare --mount mmdebstrap \
			--aptopt='Acquire::Retries "3"' --dpkgopt=force-unsafe-io "$@" \
			"$suite" "$folder.new" $(debian_mirror) || exit
		mv "$folder.new" "$folder"
	fi
	echo "$folder"
)

# system_root SUITE: builds the packages, and is the guest that runs them. Its only development
# libraries are those that debian/control asks for.
system_root() (
	needs=$(sed -n '/^Build-Depends:/,/^[^ ]/s/^ //p' debian/control |
		sed 's/ <!nocheck>//' | tr '\n' ' ')
	cached_root system "$1" --variant=apt --include=build-essential,lintian \
		--include=linux-image-amd64,linux-headers-amd64,tiny-initramfs,kmod \
		--include=systemd-sysv,udev,dbus,polkitd,sudo,fontconfig,fonts-noto-color-emoji \
		--include=python3-pytest,python3-pil,python3-jeepney,mosquitto,mosquitto-clients \
		--customize-hook="chroot \"\$1\" apt-get --yes --no-install-recommends satisfy '${needs%, }'"
)

# in_root ROOT WORK DIRECTORY COMMAND...: runs it with WORK as /mnt, in DIRECTORY below that, and
# with none of this machine's environment.
in_root() {
	# shellcheck disable=SC2016 # for the inner shell
	unshare --mount sh -ec '
		root=$1 work=$2 directory=$3
		shift 3
		mount -t proc proc "$root/proc"
		mount --rbind /dev "$root/dev"
		mount --bind "$work" "$root/mnt"
		exec chroot "$root" env -i -C "/mnt/$directory" PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 "$@"
	' sh "$@"
}

# copy_source DIRECTORY: all that git does not ignore.
copy_source() {
	mkdir -p "$1"
	git -c safe.directory="$PWD" ls-files -z --cached --others --exclude-standard |
		tar --null --files-from=- --ignore-failed-read -c | tar -C "$1" --no-same-owner -x
}
