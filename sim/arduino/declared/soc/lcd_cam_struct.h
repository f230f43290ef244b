/* The names of the LCD peripheral's registers and fields, with no layout and no address. */
#pragma once

#include "espsim_base.h"

ESPSIM_BEGIN_C

typedef volatile struct {
    struct {
        uint32_t val, clk_en, lcd_clk_sel, lcd_clkm_div_num, lcd_clkm_div_a, lcd_clkm_div_b,
            lcd_clkcnt_n, lcd_clk_equ_sysclk, lcd_ck_idle_edge, lcd_ck_out_edge;
    } lcd_clock;
    struct {
        uint32_t val, lcd_reset, lcd_start, lcd_update, lcd_cmd, lcd_cmd_2_cycle_en, lcd_dummy,
            lcd_dummy_cyclelen, lcd_dout, lcd_dout_cyclelen, lcd_always_out_en, lcd_2byte_en,
            lcd_8bits_order, lcd_bit_order, lcd_byte_order;
    } lcd_user;
    struct {
        uint32_t val, lcd_afifo_reset, lcd_afifo_threshold_num, lcd_next_frame_en, lcd_bk_en,
            lcd_vfk_cyclelen, lcd_vbk_cyclelen;
    } lcd_misc;
    struct {
        uint32_t val, lcd_rgb_mode_en;
    } lcd_ctrl;
    struct {
        uint32_t val, lcd_conv_bypass;
    } lcd_rgb_yuv;
    struct {
        uint32_t val;
    } lcd_data_dout_mode;
} lcd_cam_dev_t;

extern lcd_cam_dev_t LCD_CAM;

ESPSIM_END_C
