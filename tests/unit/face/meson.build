test_sources = files('text.c')
test_dependencies = face_dep
