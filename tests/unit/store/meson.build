test_sources = files('bundle.c', 'faults.c', 'sample.c', 'store.c')
# Thousands of forks take minutes under an emulator, and the order of calls is the same everywhere.
if not meson.is_cross_build()
  test_sources += files('crash.c')
endif
test_dependencies = store_dep
foreach call : [
  'close',
  'flock',
  'fstat64',
  'fstatat64',
  'fsync',
  'linkat',
  'mkdirat',
  'openat64',
  'poll',
  'read',
  'readdir64',
  'renameat',
  'renameat2',
  'sync_file_range',
  'syncfs',
  'unlinkat',
  'write',
]
  test_link_args += '-Wl,--wrap=' + call
endforeach
