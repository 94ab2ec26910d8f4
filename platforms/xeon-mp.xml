<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- The server of Smelyanskiy, Skedzielewski and Dulong 2005: 3.0 GHz Xeon MP processors on one
     bus. A message stands for data handed over in the shared memory; see docs/block-structure.md.
     The paper's times are lost with its charts, so nothing is fitted. -->
<platform version="4.1">
  <!-- radical: assumed. The real machine had four processors.
       bb_bw: the paper's peak of the chip set, printed as 6.4 Gb/s and assumed to mean bytes.
       bw: assumed, half of that for one processor. lat, bb_lat: assumed, one access to memory.
       speed: assumed and nominal. The prices of work scale with priced_at_speed / speed. -->
  <cluster id="xeon-mp" prefix="processor-" suffix="" radical="0-1023" speed="3Gf"
           bw="3.2GBps" lat="0s" bb_bw="6.4GBps" bb_lat="200ns" bb_sharing_policy="SHARED">
    <prop id="summary" value="Intel Xeon MP server (2004): 3 GHz processors on a shared bus"/>
    <prop id="priced_at_speed" value="3Gf"/>

    <!-- Assumed: half the peak rate for dense work, 9 cycles for indexed work, which misses the
         cache, 39 for a division or a root, and 24 for the mispredicted branch that ends a loop. -->
    <prop id="dense_multiply_add" value="0.67ns"/>
    <prop id="indexed_multiply_add" value="3ns"/>
    <prop id="divide" value="13ns"/>
    <prop id="square_root" value="13ns"/>
    <prop id="index_step" value="1ns"/>
    <prop id="word_copy" value="1ns"/>
    <prop id="loop_setup" value="8ns"/>

    <!-- Assumed: a lock and a call at each end, and a copy at 2 GB/s by the reader. -->
    <prop id="send_overhead" value="500ns"/>
    <prop id="receive_overhead" value="500ns"/>
    <prop id="send_per_byte" value="0s"/>
    <prop id="receive_per_byte" value="0.5ns"/>
    <prop id="poll_overhead" value="50ns"/>
    <prop id="host_slowdown" value="1"/>
    <prop id="integer_bytes" value="4"/>
    <prop id="real_bytes" value="8"/>

    <!-- Published in the paper, for all processors together. -->
    <prop id="memory_bytes" value="8GiB"/>

    <!-- For `uncertainty`: by what factors each constant may be off. All are assumed. -->
    <prop id="range.indexed_multiply_add" value="0.5, 2"/>
    <prop id="range.dense_multiply_add" value="0.5, 2"/>
    <prop id="range.index_step" value="0.5, 2"/>
    <prop id="range.word_copy" value="0.5, 2"/>
    <prop id="range.divide" value="0.5, 2"/>
    <prop id="range.square_root" value="0.5, 2"/>
    <prop id="range.loop_setup" value="0.5, 2"/>
    <prop id="range.send_overhead" value="0.5, 2"/>
    <prop id="range.receive_overhead" value="0.5, 2"/>
    <prop id="range.receive_per_byte" value="0.5, 2"/>
    <prop id="range.poll_overhead" value="0.5, 2"/>
    <prop id="range.host_slowdown" value="0.5, 2"/>
    <prop id="range.bb_lat" value="0.5, 2"/>
    <prop id="range.bw" value="0.5, 1"/>
    <prop id="range.bb_bw" value="0.5, 1"/>
  </cluster>
</platform>
