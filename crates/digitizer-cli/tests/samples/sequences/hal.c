#define ADC_ADDRESS (0x5C << 1)

enum { DIVIDER_HIGH = 1, DIVIDER_LOW, PLL_CONTROL };

static const struct setting { uint8_t reg, val; } vga[] = {
    { DIVIDER_HIGH, 0x32 },
    { DIVIDER_LOW, 0x20 },
};

static int adc_write(uint8_t reg, uint8_t val)
{
    return HAL_I2C_Mem_Write(&hi2c1, ADC_ADDRESS, reg, I2C_MEMADD_SIZE_8BIT, &val, 1, 100);
}

int adc_start(void)
{
    uint8_t burst[] = { DIVIDER_LOW, 0x00, 3u << 3 };

    for (size_t i = 0; i < sizeof vga / sizeof vga[0]; i++)
        adc_write(vga[i].reg, vga[i].val);
    if (HAL_I2C_Master_Transmit(&hi2c1, ADC_ADDRESS, burst, sizeof(burst), 100) != HAL_OK)
        return -1;
    return 0;
}
