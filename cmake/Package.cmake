# `cpack` in the build folder makes one .deb of all that is installed.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The ledsim project")
set(CPACK_PACKAGE_DESCRIPTION
    "Runs an LED driver on a model of the ESP32's peripherals, keeps its waveform
from changing in CI, and checks logic-analyser captures against the datasheet.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE.md)
set(CPACK_STRIP_FILES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# `simulate` builds with the first two, and the static libraries need the rest to link against.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "g++, cmake, pkg-config, libglib2.0-dev, libzip-dev, libdeflate-dev, zlib1g-dev, libjansson-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "pulseview, sigrok-firmware-fx2lafw, gtkwave")

include(CPack)
