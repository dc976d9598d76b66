giflib = cc.find_library('gif', has_headers: 'gif_lib.h', required: get_option('gif'))
libjpeg = dependency('libjpeg', required: get_option('jpeg'))
librsvg = dependency(
  'librsvg-2.0',
  version: '>= 2.52',
  include_type: 'system',
  required: get_option('svg'),
)
libwebp = dependency('libwebpdemux', version: '>= 1.0', required: get_option('webp'))

formats_sources = files('apng.c', 'bmp.c', 'canvas.c', 'ico.c', 'picture-file.c', 'play-payload.c')
formats_args = []
if giflib.found()
  formats_sources += files('gif-file.c', 'gif.c', 'lzw.c')
  formats_args += '-DHAVE_GIF'
endif
if libjpeg.found()
  formats_sources += files('jpeg.c')
  formats_args += '-DHAVE_JPEG'
endif
if libwebp.found()
  formats_sources += files('webp.c')
  formats_args += '-DHAVE_WEBP'
endif
if librsvg.found()
  executable(
    'oledd-svg',
    files('../../common/base/library.c', '../../common/picture/file-type.c'),
    files('svg-mend.c', 'svg-painter.c'),
    include_directories: common_includes,
    dependencies: [client_side, librsvg, libm, libdl, threads],
    # A sanitizer's shadow memory would not fit under the limit that it sets itself.
    override_options: ['b_sanitize=none'],
    c_args: get_option('fuzz') ? ['-fno-sanitize=all'] : [],
    install: true,
    install_dir: get_option('libexecdir'),
  )
  formats_sources += files('svg.c')
  formats_args += '-DHAVE_SVG'
endif

formats_lib = static_library(
  'formats',
  formats_sources,
  c_args: formats_args,
  dependencies: [
    client_side,
    picture_dep,
    giflib,
    libjpeg,
    zlib,
    # It is loaded when first needed.
    libwebp.partial_dependency(compile_args: true),
  ],
)
formats_dep = declare_dependency(link_with: formats_lib, dependencies: [client_side, picture_dep])
