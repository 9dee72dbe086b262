# What `cmake --install` puts in place. The installed tree may be moved.
include(GNUInstallDirs)
set(panta_data ${CMAKE_INSTALL_DATADIR}/panta)

# panta_plot_launcher(<file> <folder>) writes panta-plot, given the way from it to the package panta_plot.
function(panta_plot_launcher file PACKAGE_FOLDER)
  configure_file(${PROJECT_SOURCE_DIR}/scripts/cmake/panta-plot.in ${file} @ONLY FILE_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
endfunction()

file(RELATIVE_PATH bin_to_data ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/panta)
panta_plot_launcher(${PROJECT_BINARY_DIR}/panta-plot ${PROJECT_SOURCE_DIR}/scripts)
panta_plot_launcher(${PROJECT_BINARY_DIR}/to_install/panta-plot ${bin_to_data})

# Libraries from environment modules are then found without those modules.
set_target_properties(panta PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS panta)
install(PROGRAMS ${PROJECT_BINARY_DIR}/to_install/panta-plot TYPE BIN)
install(DIRECTORY scripts/panta_plot DESTINATION ${panta_data} PATTERN __pycache__ EXCLUDE)
install(DIRECTORY params scripts/cluster DESTINATION ${panta_data})
install(DIRECTORY tests/validation/reference DESTINATION ${panta_data})

set(panta_docs ${CMAKE_INSTALL_DATAROOTDIR}/doc/panta)
install(FILES README.md LICENSE DESTINATION ${panta_docs})
install(FILES LICENSE DESTINATION ${panta_docs} RENAME copyright)  # where Debian looks for it
install(DIRECTORY docs DESTINATION ${panta_docs})
