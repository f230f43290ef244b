// The values are those that Arduino-ESP32 gives on the chip.
#include <esp32-hal-periman.h>

#define CHECK(condition) ((condition) ? (void)checks++ : (void)printf("wrong: %s\n", #condition))
int checks;

// What is written to it can be read back.
struct Pipe : Stream {
    String held;
    size_t write(uint8_t byte) override { return held.concat((char)byte); }
    int available() override { return held.length(); }
    int peek() override { return held.isEmpty() ? -1 : held[0]; }
    int read() override
    {
        int byte = peek();
        held.remove(0, 1);
        return byte;
    }
};

template <class... Arguments> String printed(Arguments... arguments)
{
    Pipe pipe;
    pipe.print(arguments...);
    return pipe.held;
}

void checkText()
{
    String text = String("LED ") + 12 + ',' + 1.5 + F(" on");
    CHECK(text == "LED 12,1.50 on");
    CHECK(text.indexOf("12") == 4 && text.lastIndexOf(' ') == 11 && text.indexOf('x') == -1);
    CHECK(text.substring(4).toInt() == 12 && text.substring(11, 7).toFloat() == 1.5f);
    CHECK(text.startsWith("LED") && text.endsWith("on") && !text.endsWith("LED") && !text[99]);
    text.replace("1", "<1>");
    text.toLowerCase();
    CHECK(text == "led <1>2,<1>.50 on");
    text = "  ab\t";
    text.trim();
    text += text;
    CHECK(text == "abab" && text < "b" && text.equalsIgnoreCase("ABAB"));
    char copy[3];
    text.toCharArray(copy, sizeof copy, 1);
    CHECK(!strcmp(copy, "ba"));
    CHECK(String(255, HEX) == "ff" && printed(255, HEX) == "FF" && printed(5, BIN) == "101");
    CHECK(printed(-1, HEX) == "FFFFFFFF" && printed(-1) == "-1" && printed((byte)65) == "65");
    CHECK(printed(0.125) == "0.13" && printed(2.5, 0) == "3" && printed(1e10) == "ovf");

    Pipe pipe;
    pipe.setTimeout(0);
    pipe.printf("x=%d, y=%s;rest", -42, "2.25");
    CHECK(pipe.parseInt() == -42 && pipe.parseFloat() == 2.25f);
    CHECK(pipe.readStringUntil('s') == ";re" && pipe.readString() == "t");
}

void checkNumbers()
{
    CHECK(map(512, 0, 1023, 0, 255) == 127 && map(1, 0, 4, 100, 0) == 75);
    CHECK(constrain(300, 0, 255) == 255 && word(1, 2) == 258 && B101 == 5 && B00000011 == 3);
    CHECK(min(millis(), (uint32_t)0) == 0);
    static const uint16_t table[] PROGMEM = {1, 0x1234};
    CHECK(pgm_read_word(&table[1]) == 0x1234);
    unsigned seen = 0;
    for (int i = 0; i < 200; i++)
        seen |= bit(random(3, 7));
    CHECK(seen == 0x78 && random(0) == 0 && random(5, 5) == 5);
    // These are the first values of newlib's rand().
    randomSeed(1);
    CHECK(random(INT32_MAX) == 1481765933 && random(INT32_MAX) == 1085377743);
}

template <class Work> unsigned long microsOf(Work work)
{
    unsigned long start = micros();
    work();
    return micros() - start;
}

void checkTime()
{
    delay(1);
    CHECK((microsOf([] { delay(3); }) + 20) / 100 == 30);
    CHECK(microsOf([] { delayMicroseconds(250); }) / 10 == 25);
    CHECK(millis() == micros() / 1000);
    CHECK(!Serial && !Serial.print("lost"));
    Serial.begin(1000000);
    CHECK(Serial && !Serial.available() && Serial.read() == -1);
    // A byte takes 10 us, and the FIFO takes 128 of them with no wait.
    CHECK((microsOf([] { Serial.printf("%227s\n", ""); }) + 50) / 100 == 10);
    CHECK((microsOf([] { Serial.flush(); }) + 50) / 100 == 13);
}

void checkPins()
{
    pinMode(5, INPUT_PULLUP);
    CHECK(digitalRead(5) == HIGH);
    pinMode(5, OUTPUT);
    digitalWrite(5, LOW);
    CHECK(digitalRead(5) == LOW);
    analogReadResolution(10);
    CHECK(analogRead(A0) == 512);
}

void checkRmt()
{
    rmt_data_t symbols[24];
    for (rmt_data_t &symbol : symbols)
        symbol = {{8, HIGH, 4, LOW}};
    CHECK(rmtInit(4, RMT_TX_MODE, RMT_MEM_NUM_BLOCKS_1, 10000000));
    CHECK(perimanGetPinBusType(4) == ESP32_BUS_TYPE_RMT_TX);
    CHECK(rmtWriteAsync(4, symbols, 24) && !rmtTransmitCompleted(4));
    CHECK(!rmtWriteAsync(4, symbols, 24));
    delay(2);
    CHECK(rmtTransmitCompleted(4));
    pinMode(4, OUTPUT);
    CHECK(!rmtWrite(4, symbols, 24, RMT_WAIT_FOR_EVER));
    rgbLedWrite(4, 1, 2, 3);
}

void setup()
{
    checkText();
    checkNumbers();
    checkTime();
    checkPins();
    checkRmt();
    Serial.println(String(checks) + " right on the " + ESP.getChipModel());
}

void loop()
{
}
