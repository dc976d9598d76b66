# The version is FreeType 2.9's, as libtool counts.
freetype = dependency('freetype2', version: '>= 22', required: get_option('freetype'))

picture_lib = static_library(
  'picture',
  files(
    'characters.c',
    'color.c',
    'compose.c',
    'convert.c',
    'draw.c',
    'file-type.c',
    freetype.found() ? 'font-freetype.c' : 'font-none.c',
    'font7x10.c',
    'frame.c',
    'layout.c',
    'png-decode.c',
    'png-encode.c',
    'scaler.c',
    'style.c',
    'test-card.c',
    'text.c',
    'typesetter.c',
  ),
  # At -O2, GCC leaves loops of unknown length scalar unless it is asked.
  c_args: cc.get_supported_arguments('-ftree-vectorize'),
  dependencies: [base_dep, freetype, libpng],
)
picture_dep = declare_dependency(link_with: picture_lib, dependencies: [base_dep, libpng])
