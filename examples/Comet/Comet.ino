// A comet runs along eight WS2812B LEDs, on Arduino's own RMT calls.
//
//     ledsim simulate examples/Comet --leds 8

const int DATA_PIN = 4;
const int LEDS = 8;

const uint32_t TICK_NS = 50;
const uint32_t T0H_NS = 400;
const uint32_t T1H_NS = 800;
const uint32_t BIT_NS = 1250;

rmt_data_t symbols[LEDS * 24];
int head = 0;

void setup()
{
    Serial.begin(115200);
    if (!rmtInit(DATA_PIN, RMT_TX_MODE, RMT_MEM_NUM_BLOCKS_1, 1000000000 / TICK_NS))
        Serial.println("No RMT channel is free");
}

void loop()
{
    for (int led = 0; led < LEDS; led++) {
        uint8_t level = 255 >> 2 * ((head - led + LEDS) % LEDS);
        setPixel(led, level, level / 2, 0);
    }
    rmtWrite(DATA_PIN, symbols, RMT_SYMBOLS_OF(symbols), RMT_WAIT_FOR_EVER);
    head = (head + 1) % LEDS;
    delay(20);
}

void setPixel(int led, uint8_t red, uint8_t green, uint8_t blue)
{
    uint32_t wire_bits = green << 16 | red << 8 | blue;
    for (int i = 0; i < 24; i++) {
        uint32_t high_ns = bitRead(wire_bits, 23 - i) ? T1H_NS : T0H_NS;
        rmt_data_t &symbol = symbols[24 * led + i];
        symbol.level0 = HIGH;
        symbol.duration0 = high_ns / TICK_NS;
        symbol.level1 = LOW;
        symbol.duration1 = (BIT_NS - high_ns) / TICK_NS;
    }
}
