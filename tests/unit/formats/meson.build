test_sources = files('apng.c', 'bmp.c', 'ico.c', 'other.c')
test_dependencies = [formats_dep, libjpeg, zlib]
if giflib.found()
  test_sources += files('gif.c')
endif
if libjpeg.found()
  test_sources += files('jpeg.c')
endif
