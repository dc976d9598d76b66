project(
  'oledd',
  'c',
  version: '0.3.0',
  license: 'MIT',
  meson_version: '>= 0.61',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
fs = import('fs')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DOLEDD_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments(
    '-Wdouble-promotion',
    '-Wformat=2',
    '-Wimplicit-fallthrough',
    '-Wmissing-prototypes',
    '-Wold-style-definition',
    '-Wpointer-arith',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    # Designated initialisers leave fields out on purpose, and messages are cut on purpose.
    '-Wno-missing-field-initializers',
    '-Wno-format-truncation',
  ),
  language: 'c',
)
if get_option('fuzz')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'c')
endif

threads = dependency('threads')
libm = cc.find_library('m', required: false)
libdl = cc.find_library('dl', required: false)
libsystemd = dependency('libsystemd', version: '>= 246')
libpng = dependency('libpng', version: '>= 1.6')
inih = dependency('inih')
zlib = dependency('zlib')
json_c = dependency('json-c', version: '>= 0.15')

# The daemon and the clients both see src/common, and neither has the other on its include path.
common_includes = include_directories('src/common')
daemon_side = declare_dependency(include_directories: include_directories('src/daemon'))
client_side = declare_dependency(include_directories: include_directories('src/clients'))

# The linker's cache covers only the usual prefixes.
liboledd_rpath = get_option('prefix') in ['/usr', '/usr/local'] ? '' : get_option('prefix') / get_option('libdir')

subdir('src/common')
subdir('src/daemon')
subdir('src/clients')
subdir('data')
subdir('man')
subdir('examples')
subdir('tests')
