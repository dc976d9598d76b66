utf8proc = dependency('libutf8proc', required: get_option('unicode'))
# These are loaded when first needed.
evdev = dependency('libevdev', include_type: 'system', required: get_option('evdev'))
xkbcommon = dependency('xkbcommon', include_type: 'system', required: get_option('evdev'))
evdev_dep = declare_dependency(
  compile_args: '-DHAVE_EVDEV=@0@'.format((evdev.found() and xkbcommon.found()).to_int()),
  dependencies: [
    evdev.partial_dependency(compile_args: true, includes: true),
    xkbcommon.partial_dependency(compile_args: true, includes: true),
  ],
)
deck_dependencies = [broker_dep, face_dep, formats_dep, json_c, states_dep, utf8proc]
deck_lib = static_library(
  'deck',
  files(
    'board.c',
    'cases.c',
    'chord.c',
    'clip.c',
    'deck.c',
    'expand-for.c',
    'expand.c',
    'export.c',
    'finder.c',
    'graph.c',
    'key-names.c',
    'keymap.c',
    'link.c',
    'parse-board.c',
    'parse-mqtt.c',
    'parse-rows.c',
    'parse-rule.c',
    'parse-source.c',
    'parse-state.c',
    'parse-typing.c',
    'parse-value.c',
    'parse.c',
    'render-rows.c',
    'render.c',
    'script.c',
    'spelling.c',
  ),
  c_args: '-DHAVE_UTF8PROC=@0@'.format(utf8proc.found().to_int()),
  dependencies: [deck_dependencies, evdev_dep],
)
deck_dep = declare_dependency(link_with: deck_lib, dependencies: deck_dependencies)
