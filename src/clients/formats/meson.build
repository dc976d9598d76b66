giflib = cc.find_library('gif', has_headers: 'gif_lib.h', required: get_option('gif'))
libjpeg = dependency('libjpeg', required: get_option('jpeg'))

formats_sources = files('bmp.c', 'picture-file.c', 'play-payload.c')
formats_args = []
if giflib.found()
  formats_sources += files('gif-file.c', 'gif.c', 'lzw.c')
  formats_args += '-DHAVE_GIF'
endif
if libjpeg.found()
  formats_sources += files('jpeg.c')
  formats_args += '-DHAVE_JPEG'
endif

formats_lib = static_library(
  'formats',
  formats_sources,
  c_args: formats_args,
  dependencies: [client_side, picture_dep, giflib, libjpeg],
)
formats_dep = declare_dependency(link_with: formats_lib, dependencies: [client_side, picture_dep])
