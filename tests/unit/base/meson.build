test_sources = files('byte-reader.c', 'ini-file.c', 'parse.c', 'words.c')
test_dependencies = base_dep
