parts_lib = static_library('parts', files('kind.c', 'part.c', 'switch-set.c'), dependencies: picture_dep)
parts_dep = declare_dependency(link_with: parts_lib, dependencies: picture_dep)
