# The version is FreeType 2.9's, as libtool counts.
freetype = dependency('freetype2', version: '>= 22', required: get_option('freetype'))

face_lib = static_library(
  'face',
  files(
    'characters.c',
    'compose.c',
    freetype.found() ? 'font-freetype.c' : 'font-none.c',
    'layout.c',
    'text.c',
    'typesetter.c',
  ),
  dependencies: [picture_dep, freetype],
)
face_dep = declare_dependency(link_with: face_lib, dependencies: picture_dep)
