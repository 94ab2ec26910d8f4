<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- A cluster of today: 1,024 hosts on a three-level fat tree, with one process on each. It is no
     particular machine, and every constant is assumed. -->
<platform version="4.1">
  <zone id="world" routing="Full">
    <!-- topo_parameters: assumed. 8 hosts share a switch and 64 a pod, and the top has half the
                          bandwidth that all hosts together could use.
         bw, lat: assumed, links of 100 Gbit/s, each with its share of a switch's delay.
         speed: assumed and nominal. The prices of work scale with priced_at_speed / speed. -->
    <cluster id="fat-tree" prefix="node-" suffix="" radical="0-1023" speed="10Gf" bw="100Gbps" lat="200ns"
             topology="FAT_TREE" topo_parameters="3;8,8,16;1,8,4;1,1,1" sharing_policy="SPLITDUPLEX">
      <prop id="summary" value="A cluster of today on a fat tree, with assumed constants"/>
      <prop id="priced_at_speed" value="10Gf"/>

      <!-- Assumed: one core at 3 GHz, with vector instructions for dense work. -->
      <prop id="dense_multiply_add" value="0.2ns"/>
      <prop id="indexed_multiply_add" value="1ns"/>
      <prop id="divide" value="1.5ns"/>
      <prop id="square_root" value="6ns"/>
      <prop id="index_step" value="0.5ns"/>
      <prop id="word_copy" value="0.25ns"/>
      <prop id="loop_setup" value="5ns"/>

      <!-- Assumed: a small message takes 1 us through one switch, and each end copies at 20 GB/s. -->
      <prop id="send_overhead" value="300ns"/>
      <prop id="receive_overhead" value="300ns"/>
      <prop id="send_per_byte" value="50ps"/>
      <prop id="receive_per_byte" value="50ps"/>
      <prop id="short_message_bytes" value="8KiB"/>
      <prop id="long_send_overhead" value="1us"/>
      <prop id="long_receive_overhead" value="1us"/>
      <prop id="poll_overhead" value="50ns"/>
      <prop id="host_slowdown" value="1"/>
      <prop id="integer_bytes" value="4"/>
      <prop id="real_bytes" value="8"/>
      <prop id="memory_bytes" value="64GiB"/>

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
      <prop id="range.send_per_byte" value="0.5, 2"/>
      <prop id="range.long_send_overhead" value="0.5, 2"/>
      <prop id="range.long_receive_overhead" value="0.5, 2"/>
      <prop id="range.short_message_bytes" value="0.5, 2"/>
      <prop id="range.bw" value="0.5, 2"/>
      <prop id="range.lat" value="0.5, 2"/>
    </cluster>
  </zone>
</platform>
