# The version is FreeType 2.9's, as libtool counts.
freetype = dependency('freetype2', version: '>= 22', required: get_option('freetype'))

# These are loaded when a face first needs them, so only their headers are used here.
face_deps = [
  picture_dep,
  freetype,
  dependency('libqrencode', version: '>= 4').partial_dependency(compile_args: true, includes: true),
]
face_args = []
have = {}
foreach name, version : {'harfbuzz': '>= 2.6', 'fribidi': '>= 1.0', 'fontconfig': '>= 2.13'}
  library = dependency(name, version: version, required: get_option(name), include_type: 'system')
  have += {name: library.found() and freetype.found()}
  face_args += '-DHAVE_@0@=@1@'.format(name.to_upper(), have[name].to_int())
  face_deps += library.partial_dependency(compile_args: true, includes: true)
endforeach

face_lib = static_library(
  'face',
  files(
    'artwork.c',
    'built-in.c',
    have['fontconfig'] ? 'catalogue-fontconfig.c' : 'catalogue-none.c',
    'characters.c',
    'compose.c',
    'face.c',
    'fonts.c',
    'glyph.c',
    'grid.c',
    'label.c',
    'layout.c',
    'meter.c',
    'qr.c',
    'shaper.c',
    'typesetter.c',
  ),
  freetype.found() ? files('font-freetype.c', 'sprite.c') : files('font-none.c'),
  c_args: face_args,
  dependencies: face_deps,
)
face_dep = declare_dependency(link_with: face_lib, dependencies: picture_dep)
