/* Streams, the console, and the ESP object. */
#include "Esp.h"
#include "HardwareSerial.h"
#include "simulator.h"

#define NS_PER_US 1000
#define NS_PER_S 1000000000LL
#define BITS_PER_BYTE 10 /* with its start and stop bits */

HardwareSerial Serial0;
EspClass ESP;

void EspClass::restart()
{
    espsim_not_simulated("ESP.restart");
}

int Stream::timedPeek()
{
    unsigned long start = millis();
    int byte = peek();
    while (byte < 0 && millis() - start < _timeout)
        byte = peek();
    return byte;
}

size_t Stream::readUntil(int end, char *bytes, size_t count)
{
    size_t length = 0;
    for (int byte; length < count && (byte = timedRead()) >= 0 && byte != end;)
        bytes[length++] = (char)byte;
    return length;
}

String Stream::readUntil(int end)
{
    String text;
    for (char character; readUntil(end, &character, 1);)
        text += character;
    return text;
}

/* Skips to a number, and reads its sign, its digits and any of the characters in `also`. */
String Stream::readNumber(const char *also)
{
    String text;
    for (int byte; (byte = timedPeek()) >= 0; read()) {
        if (isdigit(byte) || (byte && strchr(also, byte)) || (byte == '-' && text.isEmpty()))
            text += (char)byte;
        else if (!text.isEmpty())
            break;
    }
    return text;
}

static int64_t now_ns()
{
    return esp_timer_get_time() * NS_PER_US;
}

static void wait_until(int64_t time_ns)
{
    int64_t wait_ns = time_ns - now_ns();
    if (wait_ns > 0)
        delayMicroseconds((uint32_t)(wait_ns / NS_PER_US));
}

void HardwareSerial::begin(unsigned long baud, uint32_t format)
{
    if (format != SERIAL_8N1 || !baud)
        espsim_not_simulated("a Serial with no baud rate, or with another format than SERIAL_8N1,");
    baud_ = (uint32_t)baud;
}

HardwareSerial::operator bool() const
{
    espsim_spend_cycles(POLL_CYCLES);
    return baud_ != 0;
}

int HardwareSerial::available()
{
    espsim_spend_cycles(POLL_CYCLES);
    return 0;
}

int HardwareSerial::peek()
{
    espsim_spend_cycles(POLL_CYCLES);
    return -1;
}

int64_t HardwareSerial::byteTimeNs() const
{
    return BITS_PER_BYTE * NS_PER_S / baud_;
}

size_t HardwareSerial::write(uint8_t byte)
{
    int64_t now = now_ns();
    if (!baud_)
        return 0;
    idle_at_ns_ = (idle_at_ns_ > now ? idle_at_ns_ : now) + byteTimeNs();
    wait_until(idle_at_ns_ - SOC_UART_FIFO_LEN * byteTimeNs());
    /* println ends a line with "\r\n", and the host's text has only the "\n". */
    if (byte != '\r')
        putchar(byte);
    return 1;
}

int HardwareSerial::availableForWrite()
{
    int64_t left_ns = idle_at_ns_ - now_ns();
    if (!baud_)
        return 0;
    return SOC_UART_FIFO_LEN - (left_ns > 0 ? (int)(left_ns / byteTimeNs()) : 0);
}

void HardwareSerial::flush()
{
    wait_until(idle_at_ns_);
}
