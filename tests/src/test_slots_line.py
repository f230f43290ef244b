from ledsim_case import LedsimCase


class SlotsLineTest(LedsimCase):
    def headline(self, *words):
        printed = self.ledsim("encode", "--check-only", "--leds", "2", *words).stdout
        return " ".join(printed.split()).split(". ")[0]

    def test_one_slot_is_singular_and_follows_the_peripherals_own_settings(self):
        self.assertEqual(self.headline("--peripheral", "uart"),
                         "uart1: 3.2 MHz, inverted 6N1; a 0 is high for 1 slot and a 1 for 3, of 4")

    def test_lanes_that_differ_are_each_given_once(self):
        self.assertEqual(
            self.headline("--lanes", "6", "--timing", "350,500,450/400,400,500/300,450,550"),
            "i80: 20 MHz; a 0 is high for 7 slots and a 1 for 17, of 26; "
            "on other lanes, for 8 and 16, or 6 and 15")
