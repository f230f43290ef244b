from ledsim_case import LedsimCase


class ChipsetsTest(LedsimCase):
    def test_the_list_shows_windows_and_the_kind_of_source(self):
        text = self.ledsim("chipsets").stdout
        self.assertRegex(text, r"(?m)^ws2812b +GRB +250-550 +650-950 .* datasheet$")
        self.assertRegex(text, r"(?m)^ws2816 +GRB16 +200-320 .* secondary$")

    def test_a_name_gives_the_profile_with_its_source(self):
        self.assertRegex(self.ledsim("chipsets", "NeoPixel").stdout, r"Source +datasheet: .*\.pdf")
        part, = self.report("chipsets", "ucs8903")["chipsets"]
        self.assertEqual(part["t0h"], {"min_ns": None, "max_ns": 550})
        self.assertIn("did you mean 'sk6812'", self.refusal("chipsets", "sk6821"))

    def test_a_users_profile_is_listed_and_encoded_for(self):
        self.write("parts.ini", "[mine]\nbase = ws2812\nt0h_min = 100\nt0h_max = 280\n")
        self.assertRegex(self.ledsim("chipsets", "--chipset-file", "parts.ini").stdout,
                         r"(?m)^mine +GRB +100-280 .* user$")
        report = self.report("encode", "--chipset-file", "parts.ini", "--chipset", "mine")
        self.assertLess(report["lanes"][0]["t0h"]["max_ns"], 280)
