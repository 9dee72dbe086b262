# The Debian package, which scripts/package makes.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME panta)
set(CPACK_PACKAGE_CONTACT "The Panta developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Simulator of fluids and solids by high-order ADER schemes")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Panta solves the GPR model of continuum mechanics under MPI.\nThis build is for ${PANTA_ARCH}.")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_STRIP_FILES ON)

# dpkg-shlibdeps adds the libraries.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "openmpi-bin, python3 (>= 3.10), python3-h5py, python3-matplotlib, python3-numpy, python3-pil")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS python3-skimage)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS paraview)

set(CPACK_PANTA_FLAGS "-march=${PANTA_ARCH} ${CMAKE_CXX_FLAGS}")
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/refuse_native.cmake)
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
