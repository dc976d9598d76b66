if get_option('fuzz')
  # NAME is built from fuzz/NAME.c; its seeds are in fuzz/NAME/.
  foreach name, needs : {
    'bmp': [formats_dep, zlib],
    'companion': companion_dep,
    'config': config_dep,
    'deck': deck_dep,
    'formula': states_dep,
    'kit': kit_dep,
    'sheet': sheet_dep,
    'socket': [api_dep, config_dep],
    'store': [engine_dep, store_dep],
  }
    executable(
      'fuzz-' + name,
      'fuzz' / name + '.c',
      dependencies: needs,
      link_args: '-fsanitize=fuzzer',
    )
  endforeach
endif

criterion = dependency('criterion', required: get_option('tests'))
if not criterion.found()
  subdir_done()
endif

executable('replay', 'integration/replay.c', dependencies: [sim_dep, driver_dep])

sanitizer_help = get_option('b_sanitize') == 'thread' ? files('unit/thread-sanitizer.c') : []

# Each directory names its test_sources and test_dependencies, and becomes one program.
foreach folder : [
  'base',
  'picture',
  'face',
  'states',
  'driver',
  'planner',
  'board',
  'sim',
  'input',
  'engine',
  'values',
  'store',
  'wear',
  'kit',
  'screen',
  'api',
  'config',
  'liboledd',
  'formats',
  'deck',
  'sheet',
  'bridge',
  'run',
  'companion',
]
  test_link_args = []
  subdir('unit' / folder)
  test(
    folder,
    executable(
      'test-' + folder,
      test_sources,
      sanitizer_help,
      dependencies: [criterion, test_dependencies],
      link_args: test_link_args,
    ),
    # Only this report names the tests that were skipped.
    args: '--tap=' + meson.current_build_dir() / folder + '.tap',
    env: {'OLEDD_SOURCE_DIR': meson.project_source_root()},
    timeout: 900,
  )
endforeach

benchmark('idle-care', executable('bench-idle-care', 'bench/idle-care.c', dependencies: service_dep),
          args: files('../examples/pictures/microphone.png'))
subdir('bench')
