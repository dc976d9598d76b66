libzip = dependency('libzip', required: get_option('xlsx'))
expat = dependency('expat', required: get_option('xlsx'))
have_xlsx = libzip.found() and expat.found()

sheet_sources = files('csv.c', 'fields.c', 'row.c', 'sheet.c')
sheet_needs = [client_side, kit_dep]
if have_xlsx
  sheet_sources += files('package.c', 'workbook.c', 'xlsx.c')
  sheet_needs += [libzip, expat]
endif

sheet_lib = static_library(
  'sheet',
  sheet_sources,
  c_args: have_xlsx ? ['-DHAVE_XLSX'] : [],
  dependencies: sheet_needs,
)
sheet_dep = declare_dependency(link_with: sheet_lib, dependencies: [client_side, kit_dep])
