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
  idf: ">=5.5"
