# The command, and all that goes with it.
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME command)

install(TARGETS ledsim)
# Not the platform's library folder: src/cli/own_files.c looks here, from the command's own place.
install(TARGETS ledsim_sigrok LIBRARY DESTINATION lib/ledsim)
install(DIRECTORY ${PROJECT_BINARY_DIR}/sigrok-decoders/ledsim
        DESTINATION ${CMAKE_INSTALL_DATADIR}/libsigrokdecode/decoders PATTERN __pycache__ EXCLUDE)

install(FILES man/ledsim.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES man/ledsim-files.5 DESTINATION ${CMAKE_INSTALL_MANDIR}/man5)
install(FILES completion/ledsim.bash RENAME ledsim
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md LICENSE.md TYPE DOC)
install(DIRECTORY docs LICENSES TYPE DOC)
# They keep their paths, so that the manual's commands work in a copy of this folder.
install(DIRECTORY examples captures TYPE DOC PATTERN build EXCLUDE)
