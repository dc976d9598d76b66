test_sources = files('face.c', 'options.c', 'text.c')
test_dependencies = [face_dep, parts_dep]
