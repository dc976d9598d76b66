picture_lib = static_library(
  'picture',
  files(
    'color.c',
    'convert.c',
    'draw.c',
    'exif.c',
    'file-type.c',
    'font7x10.c',
    'frame.c',
    'image.c',
    'png-decode.c',
    'png-encode.c',
    'scaler.c',
    'style.c',
    'test-card.c',
    'two-tone.c',
  ),
  # At -O2, GCC leaves loops of unknown length scalar unless it is asked.
  c_args: cc.get_supported_arguments('-ftree-vectorize'),
  dependencies: [base_dep, libpng],
)
picture_dep = declare_dependency(link_with: picture_lib, dependencies: [base_dep, libpng])
