#include <Wire.h>

#define ADC 0x5C
#define ENCODER 0x20
#define DIVIDER 800
const byte PLL_CONTROL = 0x03;

void put(byte device, byte reg, byte value) {
  Wire.beginTransmission(device);
  Wire.write(reg);
  Wire.write(value);
  Wire.endTransmission();
}

void setup() {
  Serial.begin(115200);
  pinMode(4, 1);
  digitalWrite(4, 1);
  Wire.begin();
  put(ADC, 0x01, 0x67);   // The reset value, first.
  Wire.beginTransmission(ADC);
  Wire.write(0x01);
  Wire.write(DIVIDER >> 4);
  Wire.write((DIVIDER & 0x0F) << 4);
  Wire.endTransmission();
  put(ENCODER, 0x03, 0xFF);
  /* put(ADC, 0x04, 0x80); */
  put(ADC, PLL_CONTROL, B00011000);
}

void loop() {
  Wire.beginTransmission(ADC);
  Wire.write(0x14);
  Wire.endTransmission(false);
  Wire.requestFrom(ADC, 1);
  Serial.println(Wire.read(), HEX);
}
