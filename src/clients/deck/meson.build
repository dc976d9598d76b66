utf8proc = dependency('libutf8proc', required: get_option('unicode'))
deck_dependencies = [face_dep, formats_dep, states_dep, utf8proc]
deck_lib = static_library(
  'deck',
  files(
    'clip.c',
    'deck.c',
    'export.c',
    'finder.c',
    'graph.c',
    'index.c',
    'link.c',
    'parse.c',
    'render.c',
    'spelling.c',
  ),
  c_args: '-DHAVE_UTF8PROC=@0@'.format(utf8proc.found().to_int()),
  dependencies: deck_dependencies,
)
deck_dep = declare_dependency(link_with: deck_lib, dependencies: deck_dependencies)
