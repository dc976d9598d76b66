test_sources = files('convert.c', 'draw.c', 'png.c', 'scaler.c', 'style.c')
test_dependencies = [picture_dep, dependency('zlib')]
