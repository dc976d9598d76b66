test_sources = files('color.c', 'convert.c', 'draw.c', 'png.c', 'scaler.c')
test_dependencies = [picture_dep, dependency('zlib')]
