public_includes = include_directories('../../../include')
version_script = meson.current_source_dir() / 'liboledd.map'

# The linker takes from the base layer only what is used, none of which needs more than libc.
liboledd = shared_library(
  'oledd',
  files('calls.c', 'connection.c', 'event.c', 'request.c', 'wire.c'),
  include_directories: [common_includes, public_includes],
  dependencies: client_side,
  link_with: base_lib,
  link_args: ['-Wl,--as-needed', '-Wl,--version-script=' + version_script],
  link_depends: 'liboledd.map',
  version: '1.1.0',
  install: true,
)
liboledd_dep = declare_dependency(
  link_with: liboledd,
  include_directories: public_includes,
  dependencies: client_side,
)

install_headers('../../../include/oledd/oledd.h', subdir: 'oledd')
import('pkgconfig').generate(
  liboledd,
  name: 'liboledd',
  filebase: 'liboledd',
  description: 'Client library of the OLED panel service',
)
