test_sources = files('face.c', 'text.c')
test_dependencies = [face_dep, parts_dep]
