loop_lib = static_library('loop', files('job.c', 'timer.c'), dependencies: [base_dep, libsystemd])
loop_dep = declare_dependency(link_with: loop_lib, dependencies: [base_dep, libsystemd])
