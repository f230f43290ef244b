version: "0.1.0"
description: Drives up to 16 WS28xx LED strips a bus, from the LCD, PARLIO, RMT, SPI or a UART
license: MIT
targets:
  - esp32s3
  - esp32p4
  - esp32c3
  - esp32c6
  - esp32c5
  - esp32h2
  - esp32
  - esp32s2
  - esp32c2
dependencies:
  idf: ">=4.4.2"
tags:
  - ws2812
  - neopixel
  - led_strip
# An archive or a git dependency gets only what a chip's build needs, all of which is MIT.
files:
  exclude:
    - "**/*"
  include:
    - "CMakeLists.txt"
    - "Kconfig"
    - "idf_component.yml"
    - "LICENSE.md"
    - "LICENSES/MIT.txt"
    - "core/**/*"
    - "firmware/*.cmake"
    - "firmware/include/**/*"
    - "firmware/ledsim/Kconfig"
    - "firmware/ports/**/*"
