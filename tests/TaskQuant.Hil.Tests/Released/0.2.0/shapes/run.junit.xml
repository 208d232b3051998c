<?xml version="1.0" encoding="utf-8"?>
<testsuites>
  <testsuite name="taskquant" tests="1" failures="0" errors="0" skipped="0" time="0.641">
    <testcase classname="taskquant" name="model.json on emulator" time="0.641">
      <system-out>Task            model.json: 3 inputs, 2 targets
Design          waterfilling: 5 bits a frame, 2 outputs of 5 levels, eta 1.88, dithered
Board           emulator: reference board, calibrated
Frames          20 scored, 0 lost, 381 a second

MMSE            0.1310     the error with no quantization
Distortion                 what the board adds to that
  achieved      0.1813     0.09995 to 0.3923, at 95%
  predicted     0.2518     exact, clipping included
  closed form   0.1682     the paper's, which assumes dither and no clipping
  lower bound   0.05837    for any quantizer with these bits
MSE             0.3464     achieved; 0.3828 predicted. Its parts:
  unquantized   0.1218     the MMSE on these frames
  quantization  0.1682
  clipping      0.08310
  word lengths  0.0004960
  analog noise  2.031e-6
  unexplained   -0.02712   sampling error, or a fault

Verdict         pass       the board behaved as a healthy one; a fault that added 27% to the distortion would have shown
Hint            --method best would use lloyd-max, for a predicted distortion of 0.1281 in the same 5 bits.
Stored          as run 1: see 'taskquant report 1'</system-out>
    </testcase>
  </testsuite>
</testsuites>