<?xml version="1.0" encoding="utf-8"?>
<testsuites>
  <testsuite name="taskquant" tests="1" failures="1" errors="0" skipped="0" time="0.598">
    <testcase classname="taskquant" name="model.json on emulator" time="0.598">
      <failure message="Lane 1: stuck, passing no stimulus; check the weight DAC (AD5443), the integrator and the ADC channel.">Lane 1: stuck, passing no stimulus; check the weight DAC (AD5443), the integrator and the ADC channel.
Output 1: stuck, not following the stimulus; check the lane's weight DAC, integrator and ADC channel.
The board was within its tolerances when it was calibrated.
In 1,141 frames, the first of them frame 5, the board gave codes that no healthy board would.</failure>
      <system-out>Task            model.json: 3 inputs, 2 targets
Design          waterfilling: 5 bits a frame, 2 outputs of 5 levels, eta 1.88, dithered
Board           emulator: reference board, calibrated
Frames          2,000 scored, 0 lost, 57,922 a second

MMSE            0.1310     the error with no quantization
Distortion                 what the board adds to that
  achieved      1.075      1.012 to 1.151, at 95%
  predicted     0.2518     exact, clipping included
  closed form   0.1682     the paper's, which assumes dither and no clipping
  lower bound   0.05837    for any quantizer with these bits
MSE             1.200      achieved; 0.3828 predicted. Its parts:
  unquantized   0.1360     the MMSE on these frames
  quantization  0.1682
  clipping      0.08310
  word lengths  0.0004960
  analog noise  2.031e-6
  unexplained   0.8120     sampling error, or a fault

Verdict         fail       the board is not healthy
Finding         Lane 1: stuck, passing no stimulus; check the weight DAC (AD5443), the integrator and the ADC channel.
Finding         Output 1: stuck, not following the stimulus; check the lane's weight DAC, integrator and ADC channel.
Finding         The board was within its tolerances when it was calibrated.
Finding         In 1,141 frames, the first of them frame 5, the board gave codes that no healthy board would.
Hint            --method best would use lloyd-max, for a predicted distortion of 0.1281 in the same 5 bits.
Stored          as run 1: see 'taskquant report 1'</system-out>
    </testcase>
  </testsuite>
</testsuites>