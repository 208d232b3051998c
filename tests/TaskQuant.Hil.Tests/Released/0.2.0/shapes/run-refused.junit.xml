<?xml version="1.0" encoding="utf-8"?>
<testsuites>
  <testsuite name="taskquant" tests="1" failures="0" errors="1" skipped="0" time="0.131">
    <testcase classname="taskquant" name="recording.csv on emulator" time="0.131">
      <error message="recording.csv is a recording: say with --targets which columns to estimate. Its columns are time, gauge1, gauge4, gauge7, gauge10, tip, middle.">recording.csv is a recording: say with --targets which columns to estimate. Its columns are time, gauge1, gauge4, gauge7, gauge10, tip, middle.</error>
      <system-out></system-out>
    </testcase>
  </testsuite>
</testsuites>